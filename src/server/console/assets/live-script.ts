/** Keeps a page with `data-live` current. Whatever the operator has opened, typed in or focused stays as it is. */
export const liveScript = `
const isTyped = (field) =>
  field.matches('select')
    ? [...field.options].some((option, at) => option.selected && !option.defaultSelected && at > 0)
    : field.value !== field.defaultValue || field.checked !== field.defaultChecked;
const within = (node, selector) => [node, ...node.querySelectorAll(selector)].filter((one) => one.matches(selector));
const isInUse = (node) =>
  node instanceof Element &&
  (node.contains(document.activeElement) || within(node, 'details[open]').length > 0 || within(node, 'input, select').some(isTyped));
const keyOf = (node) => node.id || node.dataset?.key || [node.nodeName, node.classList?.[0], node.getAttribute?.('href')].join();

// A node that is moved loses the focus, so those in use stay put, and the rest are renewed around them.
function renew(old, fresh) {
  if (old.matches('form, details, a') || old.isEqualNode(fresh)) return;
  if (old.nodeName === 'LI') old.className = fresh.className;
  // What has not changed stays too, so that a chart keeps its place and a screen reader does not repeat the news.
  const hasTwin = (node) => node.matches?.('section[data-key], figure, [role=status]') && [...fresh.children].some((one) => (node.dataset.key ? keyOf(one) === keyOf(node) : one.isEqualNode(node)));
  const kept = [...old.childNodes].filter((node) => isInUse(node) || hasTwin(node));
  for (const node of [...old.childNodes]) if (!kept.includes(node)) node.remove();
  const unmatched = [...kept];
  let before = kept[0] ?? null;
  for (const node of [...fresh.childNodes]) {
    const twin = unmatched.find((one) => keyOf(one) === keyOf(node) && (isInUse(one) || one.dataset.key || one.isEqualNode(node)));
    if (!twin) {
      old.insertBefore(node, before);
      continue;
    }
    renew(twin, node);
    unmatched.splice(unmatched.indexOf(twin), 1);
    before = twin.nextSibling;
  }
  for (const node of unmatched) if (node.nodeName === 'LI') node.classList.add('gone');
}

const live = document.querySelector('[data-live]');
function clear() {
  const typed = [...live.querySelectorAll('form[method=post]')].filter((form) => within(form, 'input, select').some(isTyped));
  if (typed.length === 0) return location.reload();
  live.replaceChildren(...typed);
  document.querySelector('#signed-out').hidden = false;
}

async function refresh() {
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(30000) });
    if (response.status === 401) return clear();
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (!response.ok) throw new Error(response.statusText);
    renew(live, page.querySelector('[data-live]'));
    document.querySelector('.clock').replaceWith(page.querySelector('.clock'));
    document.title = page.title;
    document.querySelector('#outdated').hidden = true;
  } catch {
    document.querySelector('#outdated').hidden = false;
  }
  setTimeout(refresh, 15000);
}
if (live) setTimeout(refresh, 15000);
`;
