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
const keyOf = (node) => node.id || [node.nodeName, node.classList?.[0], node.getAttribute?.('href')].join();

// A node that is moved loses the focus, so those in use stay put, and the rest are renewed around them.
function renew(old, fresh) {
  if (old.matches('form, details, a')) return;
  if (old.nodeName === 'LI') old.className = fresh.className;
  const kept = [...old.childNodes].filter(isInUse);
  for (const node of [...old.childNodes]) if (!kept.includes(node)) node.remove();
  const unmatched = [...kept];
  let before = kept[0] ?? null;
  for (const node of [...fresh.childNodes]) {
    const twin = unmatched.find((one) => keyOf(one) === keyOf(node));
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
async function refresh() {
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(30000) });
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
