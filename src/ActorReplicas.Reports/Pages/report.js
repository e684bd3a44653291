/* global document, location, Option, ResizeObserver, XMLSerializer */
'use strict';

// The pictures are whole without this script. It adds saving, large type, and stepping through a message diagram.
// Whatever comes from the run is put into the page as text nodes, never as markup.

const OWN_KEYS = '[type=range], select, pre, .table';

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function save(svg) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' }));
  link.download = svg.getAttribute('aria-label').toLowerCase().replace(/[^a-z0-9]+/g, '-') + '.svg';
  link.click();
}

// Stacks the rows that are shown, and hides the rest.
function layOut({ svg, head, rows }, shown, steps) {
  rows.forEach(row => row.setAttribute('display', 'none'));
  let top = 0;
  shown.forEach((index, place) => {
    const row = rows[index];
    row.removeAttribute('display');
    row.setAttribute('transform', `translate(0 ${top})`);
    row.querySelector('text').setAttribute('opacity', steps[index].time === steps[shown[place - 1]]?.time ? 0 : 1);
    top += Number(row.firstElementChild.getAttribute('height'));
  });
  const height = Number(head.getAttribute('height')) + top + 8;
  svg.setAttribute('height', height);
  svg.setAttribute('viewBox', `0 0 ${head.getAttribute('width')} ${height}`);
}

function walkThrough(figure) {
  const find = selector => figure.querySelector(selector);
  const run = JSON.parse(find('script').textContent);
  const [sheet, slider, filter, unfold, panel] = ['.sheet', 'input', 'select', '.unfold', '.states'].map(find);

  // The diagram is there twice, wide and compact. The style sheet shows the one that fits.
  const diagrams = [...sheet.children].map(({ children: [svg, head] }) =>
    ({ svg, head, rows: [...svg.querySelector('.rows').children] }));
  let shown = [];
  let current = run.start;

  function describeLane(name, lane) {
    const step = run.steps[current];
    const [state, before] = [step, run.steps[current - 1] ?? (lane === step.lane ? null : step)]
      .map(some => run.states[some?.states[lane]]);
    const old = new Set(before?.flatMap(([heading, ...lines]) => lines.map(line => `${heading} ${line}`)));
    const parts = state?.flatMap(([heading, ...lines]) => [
      element('dt', '', run.lines[heading]),
      ...lines.map(line => element('dd', old.has(`${heading} ${line}`) ? '' : 'new', run.lines[line])),
      ...lines.length ? [] : [element('dd', 'none', 'none')],
    ]);
    return element('article', lane === step.lane ? 'acting' : '',
      element('h4', '', name, (step.down >> lane) & 1 ? element('small', '', 'down') : ''),
      parts ? element('dl', '', ...parts) : element('p', 'none', 'Not recorded at this step.'));
  }

  function reveal(isJump) {
    const { head, rows } = diagrams.find(({ svg }) => svg.getBoundingClientRect().width > 0) ?? diagrams[0];
    const [row, view] = [rows[current].firstElementChild, sheet].map(part => part.getBoundingClientRect());
    const above = head.getBoundingClientRect().bottom + view.height / 20;
    const below = Math.max(above, view.bottom - row.height - view.height / 10);
    if (isJump) sheet.scrollTop += row.top - (2 * above + below) / 3;
    else sheet.scrollTop += Math.min(0, row.top - above) + Math.max(0, row.top - below);
  }

  function go(index, isJump) {
    if (index === undefined) return;
    for (const { rows } of diagrams) {
      rows[current].classList.remove('current');
      rows[index].classList.add('current');
    }
    current = index;
    const step = run.steps[current];
    const session = step.session ? ` · session ${step.session}` : '';
    slider.value = shown.indexOf(current);
    find('.now').replaceChildren(
      element('p', 'place', `Step ${shown.indexOf(current) + 1} of ${shown.length} · ${step.time}${session}`),
      element('p', 'sentence', step.text),
      element('ul', '', ...step.details.map(line => element('li', '', run.lines[line]))));
    panel.replaceChildren(...run.lanes.map(describeLane));
    const card = panel.querySelector('.acting');
    if (card) {
      const lowest = card.offsetTop + card.offsetHeight - panel.clientHeight;
      panel.scrollTop = Math.min(card.offsetTop, Math.max(panel.scrollTop, lowest));
    }
    reveal(isJump);
  }

  // An item's history has its own steps, the rest of the sessions that carried it, and the faults.
  function showOnly(choice) {
    const item = Number(choice);
    const sessions = new Set(run.steps.filter(step => step.session && step.items.includes(item)).map(step => step.session));
    const belongs = { all: () => true, busy: (step, index) => !step.idle || index === 0 }[choice]
      ?? (step => step.always || step.items.includes(item) || sessions.has(step.session));
    const isOpen = step => !step.folded || unfold.checked;
    shown = [...run.steps.keys()].filter(index => belongs(run.steps[index], index) && isOpen(run.steps[index]));
    diagrams.forEach(diagram => layOut(diagram, shown, run.steps));
    figure.querySelectorAll('.fold').forEach(note => note.setAttribute('opacity', unfold.checked ? 0 : 1));
    slider.max = shown.length - 1;
    go(shown.find(index => index >= current) ?? shown.at(-1), true);
  }

  const by = distance => shown[shown.indexOf(current) + distance];
  const anywhere = {
    ArrowRight: () => by(1),
    ArrowLeft: () => by(-1),
    n: () => shown.find(index => index > current && run.steps[index].notable),
    p: () => shown.findLast(index => index < current && run.steps[index].notable),
  };
  const inDiagram = { ...anywhere, ArrowDown: () => by(1), ArrowUp: () => by(-1), Home: () => shown[0], End: () => shown.at(-1) };

  document.addEventListener('keydown', event => {
    const move = (event.target === sheet ? inDiagram : anywhere)[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!move || event.altKey || event.ctrlKey || event.metaKey || event.target.matches(OWN_KEYS)) return;
    event.preventDefault();
    figure.scrollIntoView({ block: 'nearest' });
    go(move());
  });
  for (const { rows } of diagrams)
    rows.forEach((row, index) => row.addEventListener('click', () => go(index)));
  for (const button of figure.querySelectorAll('[data-move]'))
    button.addEventListener('click', () => go(by(Number(button.dataset.move))));
  slider.addEventListener('input', () => go(shown[slider.value]));
  filter.addEventListener('change', () => showOnly(filter.value));
  unfold?.addEventListener('change', () => showOnly(filter.value));
  new ResizeObserver(() => reveal(true)).observe(sheet);
  find('.cause')?.addEventListener('click', () => {
    if (!shown.includes(run.start)) showOnly(filter.value = 'all');
    go(run.start, true);
  });

  filter.append(...run.items.map((item, index) =>
    new Option(`only ${item}${run.suspect && index === 0 ? ' (the violation)' : ''}`, index)));
  for (const part of figure.querySelectorAll('[hidden]')) part.hidden = false;
  figure.classList.add('live');
  showOnly('all');
}

function offerLargeType(button) {
  function set(isLarge) {
    document.documentElement.classList.toggle('projected', isLarge);
    button.setAttribute('aria-pressed', isLarge);
  }

  button.hidden = false;
  button.addEventListener('click', () => set(button.getAttribute('aria-pressed') !== 'true'));
  set(location.hash === '#large');
}

// On a phone a table of many columns becomes a card for each row, in which each cell needs its column's name.
function labelCells(table) {
  const names = [...table.querySelectorAll('thead th')].map(header => header.textContent);
  if (names.length <= 3) return;
  table.classList.add('cards');
  for (const row of table.querySelectorAll('tbody tr'))
    [...row.cells].forEach((cell, column) => { cell.dataset.label = names[column] ?? ''; });
}

offerLargeType(document.querySelector('.large'));
document.querySelectorAll('table').forEach(labelCells);
for (const button of document.querySelectorAll('.save')) {
  button.hidden = false;
  button.addEventListener('click', () => save(button.closest('figure').querySelector('svg')));
}
document.querySelectorAll('.walk').forEach(walkThrough);
