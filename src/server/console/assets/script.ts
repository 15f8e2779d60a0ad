/** Conveniences only: every page works without it. */
export const script = `
addEventListener('keydown', (event) => {
  const search = document.querySelector('[type=search]');
  if (event.key !== '/' || !search || event.target.matches('input, textarea, select')) return;
  event.preventDefault();
  search.focus();
  search.select();
});

addEventListener('toggle', ({ target }) => target.matches('.resolve[open]') && target.querySelector(':checked, [name=note]').focus(), true);
// Print is a button of the form, so that what is printed is what the form says.
if (document.querySelector('[data-print]') && new URLSearchParams(location.search).has('print')) {
  history.replaceState(null, '', location.href.replace(/&print=1/, ''));
  print();
}

// A statechart that does not fit scrolls, and the present state should be what shows.
for (const state of document.querySelectorAll('[data-mark=present]')) {
  const frame = state.closest('.statechart');
  const [inner, outer] = [state.getBoundingClientRect(), frame.getBoundingClientRect()];
  frame.scrollLeft += inner.left + inner.width / 2 - outer.left - outer.width / 2;
  frame.scrollTop += inner.top + inner.height / 2 - outer.top - outer.height / 2;
}

// Each move loads a page, which would lose the reader's place and the keyboard's.
const moves = [...document.querySelectorAll('[data-move], [data-stay]')];
const idOf = ({ dataset }) => dataset.move ?? dataset.stay;
const last = JSON.parse(sessionStorage.getItem('move'));
sessionStorage.removeItem('move');
if (last?.href === location.href) {
  (moves.find((link) => idOf(link) === last.id) ?? moves[0])?.focus({ preventScroll: true });
  scrollTo(0, last.top);
}
for (const link of moves) {
  link.addEventListener('click', () =>
    sessionStorage.setItem('move', JSON.stringify({ id: idOf(link), href: link.href, top: scrollY })),
  );
}
`;
