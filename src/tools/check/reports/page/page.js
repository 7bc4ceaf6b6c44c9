// Lets a reader choose a file, a clip, a joint and a frame, by mouse or by keyboard.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const VERDICTS = ['unreadable', 'fails', 'notes', 'passes'];
const NO_ROOM = 'Check fewer files or one clip at a time to see more.';

const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;
const nameOf = (name) => Object.assign(element('span', 'name', name), { title: name });

// What is chosen, and the figures of the joint.
const view = { findings: [], sketch: null, clip: null, joint: null, column: 0, figures: [] };

// A list that is one stop for Tab, and in which the arrows choose.
class Listbox {
  constructor(id, onChoose) {
    this.box = byId(id);
    this.onChoose = onChoose;
    this.fill([]);
    this.box.addEventListener('click', (event) => {
      this.choose([...this.box.children].indexOf(event.target.closest('[role=option]')));
    });
    this.box.addEventListener('keydown', (event) => {
      const last = this.items.length - 1;
      const to = {
        ArrowUp: this.index - 1, ArrowDown: this.index + 1, PageUp: this.index - 10,
        PageDown: this.index + 10, Home: 0, End: last, Enter: this.index,
      }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      this.choose(Math.max(Math.min(to, last), 0));
    });
  }

  fill(items, draw) {
    this.items = items;
    this.box.replaceChildren(...items.map((item, index) => {
      const option = draw(item);
      option.id = `${this.box.id}-${index}`;
      option.setAttribute('role', 'option');
      return option;
    }));
    this.box.hidden = items.length === 0;
    this.mark(-1);
  }

  // Shows an item as chosen, or with -1 none. Only the list scrolls, and not the page.
  mark(index) {
    const { box } = this;
    box.children[this.index]?.removeAttribute('aria-selected');
    box.removeAttribute('aria-activedescendant');
    this.index = index;
    const option = box.children[index];
    if (!option) return;
    option.setAttribute('aria-selected', true);
    box.setAttribute('aria-activedescendant', option.id);
    const lowest = option.offsetTop + option.offsetHeight - box.clientHeight;
    box.scrollTop = Math.min(Math.max(box.scrollTop, lowest), option.offsetTop);
  }

  choose(index) {
    if (index < 0 || index >= this.items.length) return;
    this.mark(index);
    this.onChoose(this.items[index]);
  }
}

const fileList = new Listbox('files', showFile);
const findingList = new Listbox('findings', goToFinding);
const jointList = new Listbox('map', showJoint);

const findingsOf = (joint) =>
  view.findings.filter((each) => each.clip === view.clip.index && each.node === joint.index);
const chooseJoint = (node) =>
  jointList.choose(view.clip.nodes.findIndex((joint) => joint.index === node));

function showRun({ error, counts, space, failOn, tolerance }) {
  const [unreadable, failing, noted, clean] = counts;
  const total = unreadable + failing + noted + clean;
  const passed = !error && unreadable + failing === 0;
  const headline = error ? sentence(error)
    : `${(noted + clean).toLocaleString('en')} of ${counted(total, 'file')} ` +
      `${total === 1 ? 'passes' : 'pass'}`;
  byId('headline').textContent = headline;
  byId('headline').parentElement.className = passed ? 'passes' : 'fails';
  document.title = `${headline} - unmatrix check`;
  byId('rules').textContent = `unmatrix check, in ${space} space. Unless a file has its own rules, ` +
    `it fails on ${failOn.join(', ') || 'nothing'}, and shear counts beyond ${tolerance}.`;
  const missing = total - Object.keys(data.verdicts).length;
  byId('more-files').textContent =
    missing > 0 ? `This page has no room for ${counted(missing, 'more file')}.` : '';
}

function listFiles() {
  const wanted = byId('filter').value.toLowerCase();
  const files = Object.entries(data.verdicts)
    .map(([id, file]) => ({ id, ...file }))
    .filter((file) => file.name.toLowerCase().includes(wanted))
    .sort((a, b) => a.verdict - b.verdict);
  fileList.fill(files, (file) => {
    const verdict = VERDICTS[file.verdict];
    const tag = verdict === 'notes' ? counted(file.count, 'note') : verdict;
    return element('div', verdict, nameOf(file.name), element('span', 'tag', tag));
  });
  byId('file').hidden = files.length === 0;
  fileList.choose(0);
}

function showFile(file) {
  const { extent, findings = [], warnings = [], warningCount = 0 } = data.findings[file.id] ?? {};
  const readable = VERDICTS[file.verdict] !== 'unreadable';
  // Without its findings, the map of a file would show no trouble.
  const sketch = extent || file.count === 0 ? data.sketches[file.id] : undefined;
  Object.assign(view, { findings, sketch, clip: null });
  byId('file-name').textContent = file.name;
  byId('file-verdict').replaceChildren(
    element('span', `${VERDICTS[file.verdict]} tag`, readable ? file.text : 'cannot be read'), ' ',
    readable ? element('span', 'quiet', extent ?? '') : element('span', 'name', file.text));
  listFindings();
  const missing = [
    ...(file.count > findings.length ? [counted(file.count - findings.length, 'more finding')] : []),
    ...(readable && !sketch ? ['the curves of this file'] : []),
  ];
  byId('more-findings').textContent =
    missing.length > 0 ? `This page has no room for ${missing.join(', or for ')}. ${NO_ROOM}` : '';
  showWarnings(warnings, warningCount);

  const clips = sketch?.clips ?? [];
  byId('clip').hidden = clips.length === 0;
  byId('clips').hidden = clips.every((clip) => clip.name === '');
  byId('clips').replaceChildren(...clips.map((clip) => {
    const count = findings.filter((finding) => finding.clip === clip.index).length;
    return new Option(count > 0 ? `${clip.name} (${counted(count, 'finding')})` : clip.name);
  }));
  findingList.choose(0);
  if (!view.clip && clips.length > 0) showClip(clips[0]);
}

function listFindings() {
  const oneClip = view.sketch?.clipCount === 1;
  findingList.fill(view.findings, (finding) => {
    const clip = finding.clipName && !oneClip ? `${finding.clipName}: ` : '';
    // Where there are curves, the cause stands beside them.
    const drawn = view.sketch?.clips.find((each) => each.index === finding.clip)
      ?.nodes.some((joint) => joint.index === finding.node);
    const cause = finding.cause && !drawn ? `; cause: ${finding.cause}` : '';
    return element('div', toneOf(finding), element('span', 'tag', finding.fails ? 'fails' : 'note'),
      nameOf(finding.name ?? ''), element('span', '', clip + finding.what + cause));
  });
}

function showWarnings(warnings, count) {
  const box = byId('warnings');
  box.hidden = count === 0;
  box.firstElementChild.textContent = `${counted(count, 'warning')} while reading` +
    `${count > warnings.length ? `, of which these are the first ${warnings.length}` : ''}`;
  box.lastElementChild.replaceChildren(...warnings.map((text) => element('li', 'name', text)));
}

function goToFinding(finding) {
  const clip = view.sketch?.clips.find((each) => each.index === finding.clip);
  if (!clip) return;
  if (clip !== view.clip) showClip(clip);
  chooseJoint(finding.node);
  showColumn(Math.floor(finding.worst / clip.width));
}

function showClip(clip) {
  const { clips, clipCount, nodeCount } = view.sketch;
  Object.assign(view, { clip, column: 0 });
  byId('clips').selectedIndex = clips.indexOf(clip);
  const style = getComputedStyle(document.body);
  const colours = Object.fromEntries(
    ['fails', 'notes', 'moves'].map((tone) => [tone, style.getPropertyValue(`--${tone}`)]));
  jointList.fill(clip.nodes, (joint) => {
    const findings = findingsOf(joint);
    const name = nameOf(joint.name);
    name.style.paddingLeft = `${4 + 4 * Math.min(joint.depth, 12)}px`;
    const row = element('div', findings.length > 0 ? toneOf(findings[0]) : '', name,
      drawStrip(joint, findings, clip, colours));
    row.setAttribute('aria-label', [joint.name, ...findings.map((each) => each.kind)].join(', '));
    return row;
  });
  byId('ruler').replaceChildren(
    element('span', '', 'frame 0'), element('span', '', String(clip.frames - 1)));
  const missing = [[nodeCount - clip.nodes.length, 'more joint'],
    [clipCount - clips.length, 'more clip']].filter(([count]) => count > 0);
  byId('more-joints').textContent = missing.length > 0
    ? `This page has no room for ${missing.map((each) => counted(...each)).join(' and ')}.` : '';
  jointList.choose(Math.max(clip.nodes.findIndex((joint) => findingsOf(joint).length > 0), 0));
}

function explain(finding) {
  const card = element('div', toneOf(finding), element('p', '', sentence(finding.what)));
  if (finding.cause) {
    card.append(element('p', 'cause', element('b', '', 'Cause: '), `${finding.cause}.`));
  }
  if (finding.advice) card.append(element('p', 'quiet', `unmatrix ${finding.advice}.`));
  const culprit = view.clip.nodes.find((joint) => joint.index === finding.causeNode);
  if (culprit && culprit !== view.joint) {
    const button = element('button', '', 'Show ', nameOf(culprit.name));
    button.addEventListener('click', () => {
      chooseJoint(culprit.index);
      jointList.box.focus();
    });
    card.append(button);
  }
  return card;
}

function showJoint(joint) {
  const findings = findingsOf(joint);
  const caused = view.findings.filter((finding) => finding.clip === view.clip.index &&
    finding.causeNode === joint.index && finding.node !== joint.index);
  view.joint = joint;
  view.figures = joint.curves.length > 0 ? drawCurves(joint, findings, view.clip) : [];
  byId('joint-name').textContent = joint.name;
  byId('why').replaceChildren(...findings.map(explain));
  if (caused.length > 0) {
    byId('why').append(element('p', toneOf(caused[0]),
      `It is the cause of ${counted(caused.length, 'finding')} below it, as on `,
      nameOf(caused[0].name), '.'));
  }
  byId('curves').replaceChildren(...view.figures.map((each) => each.figure));
  if (view.figures.length === 0) {
    byId('curves').append(element('p', 'quiet', 'This page has no room for its curves.'));
  }
  if (!findings.includes(view.findings[findingList.index])) {
    findingList.mark(view.findings.indexOf(findings[0]));
  }
  showColumn(view.column);
}

function showColumn(wanted) {
  const { clip } = view;
  const column = Math.max(Math.min(wanted, columnsOf(clip) - 1), 0);
  const first = column * clip.width;
  const last = Math.min(first + clip.width, clip.frames) - 1;
  const [seconds, source] = [clip.seconds[column], clip.sourceFrames[column]];
  view.column = column;
  byId('clip').style.setProperty('--cursor', `${100 * (column + 0.5) / columnsOf(clip)}%`);
  byId('moment').textContent = [
    last > first ? `frames ${first}-${last}` : `frame ${first}`,
    ...(seconds === undefined ? [] : [`${seconds} s`]),
    ...(source === undefined || source === first ? [] : [`source frame ${source}`]),
  ].join(' · ');
  for (const figure of view.figures) figure.showColumn(column);
}

// The start of the joint's next run of marked columns, and after the last the first.
function nextMarkedColumn() {
  const starts = findingsOf(view.joint).flatMap((finding) => finding.runs ?? [])
    .map(([first]) => first).sort((a, b) => a - b);
  return starts.find((first) => first > view.column) ?? starts[0] ?? view.column;
}

byId('map').addEventListener('keydown', (event) => {
  const step = event.shiftKey ? 10 : 1;
  const to = { arrowleft: view.column - step, arrowright: view.column + step,
    n: nextMarkedColumn() }[event.key.toLowerCase()];
  if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  showColumn(to);
});
byId('clip').addEventListener('click', (event) => {
  const box = event.target.closest('.strip, .plot')?.getBoundingClientRect();
  if (box) showColumn(Math.floor(columnsOf(view.clip) * (event.clientX - box.left) / box.width));
});
byId('clips').addEventListener('change', (event) => {
  showClip(view.sketch.clips[event.target.selectedIndex]);
});
byId('filter').addEventListener('input', listFiles);

showRun(data.run);
listFiles();
