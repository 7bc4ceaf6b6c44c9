// Lets a reader choose a file, a clip, a joint and a frame, and keeps that choice in the address.

const data = JSON.parse(byId('data').textContent);
const VERDICTS = ['unreadable', 'fails', 'notes', 'passes'];
const NO_ROOM = 'Give fewer files, one clip or a range to see more.';

const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;
const files = Object.entries(data.verdicts)
  .map(([id, file]) => ({ id, ...file }))
  .sort((a, b) => (data.run.judges ? a.verdict - b.verdict : 0));

// What is chosen, and the figures of the joint's curves.
const view = {
  file: null,
  findings: [],
  sketch: null,
  clip: null,
  joint: null,
  sample: 0,
  figures: [],
};
// While it plays: the time of the page at which the clip's clock was 0.
let playingSince = null;

const fileList = new Listbox('files', (file, settled) =>
  chose(() => showFile(file), settled && 'file-name'),
);
const findingList = new Listbox('findings', (finding, settled) =>
  chose(() => goToFinding(finding), settled && (view.clip ? 'stage' : 'why')),
);
const jointList = new Listbox('map', (joint, settled) =>
  chose(() => showJoint(joint), settled && 'joint-name'),
);
const figure = new Figure(byId('figure'), (joint) => chose(() => showJoint(joint)));

const isInClip = (finding) => (finding.clip ?? view.clip.index) === view.clip.index;
const findingsOf = (joint) =>
  view.findings.filter((each) => isInClip(each) && each.node === joint.index);
const jointAt = (index) => view.clip.nodes.find((joint) => joint.index === index);

function addressOfView() {
  const { file, clip, joint } = view;
  const first = clip?.nodes.find((each) => each.name === joint?.name);
  return `#${new URLSearchParams(
    Object.entries({
      file: file.name,
      clip: view.sketch?.clipCount > 1 ? clip?.name : undefined,
      joint: joint?.name,
      // Names need not differ.
      number: joint && first !== joint ? joint.index : undefined,
      frame: clip?.numbers[view.sample],
      finding: joint ? undefined : view.findings[findingList.index] && findingList.index,
    }).filter(([, value]) => value !== undefined),
  )}`;
}

// A frame in a notebook has no address, and a browser may refuse to change one too often.
function remember(isStep) {
  try {
    const address = addressOfView();
    if (address !== location.hash)
      history[isStep ? 'pushState' : 'replaceState'](null, '', address);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}

// Makes a choice of the reader's a step for Back, and brings the element `id` into sight.
function chose(change, id) {
  pause();
  change();
  remember(true);
  const target = id && (byId(id).checkVisibility() ? byId(id) : byId('why'));
  const { top } = target ? target.getBoundingClientRect() : {};
  // A finding is its figure and the words beside or below that.
  const { bottom } = target ? (id === 'stage' ? byId('why') : target).getBoundingClientRect() : {};
  if (top < 0 || bottom > innerHeight)
    target.scrollIntoView({ block: id === 'joint-name' ? 'center' : 'start' });
}

function followAddress() {
  const wanted = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const file =
    files.find((each) => each.name === wanted.file) ??
    files.find((each) => data.run.judges || data.sketches[each.id]) ??
    files[0];
  if (!file) return;
  showFile(file);
  if (view.findings[wanted.finding]) return goToFinding(view.findings[wanted.finding]);
  const clips = view.sketch?.clips ?? [];
  const packed = clips.find((each) => each.name === wanted.clip) ?? (wanted.joint && clips[0]);
  if (packed) showClip(packed);
  const joint =
    view.clip &&
    (jointAt(Number(wanted.number)) ?? view.clip.nodes.find((each) => each.name === wanted.joint));
  if (joint) showJoint(joint);
  if (view.clip && Number.isFinite(parseFloat(wanted.frame))) {
    showSample(nearestIndex(view.clip.numbers, parseFloat(wanted.frame)));
  }
}

function showRun({ error, counts, judges, space, limits, ignore, failOn, tolerance }) {
  const [unreadable, failing, noted, clean] = counts;
  const total = unreadable + failing + noted + clean;
  const partial = limits.length > 0 || ignore !== '';
  const passing =
    `${(noted + clean).toLocaleString('en')} of ${counted(total, 'file')} ` +
    `${total === 1 ? 'passes' : 'pass'}${partial ? ' in what was checked' : ''}`;
  const headline = error ? sentence(error) : judges ? passing : 'unmatrix view';
  const tone = error || unreadable + failing > 0 ? 'fails' : partial ? 'notes' : 'passes';
  byId('headline').textContent = headline;
  byId('headline').parentElement.className = judges ? tone : 'moves';
  document.title = judges
    ? `${headline} - unmatrix check`
    : `${total === 1 ? files[0].name : counted(total, 'file')} - unmatrix view`;
  byId('limits').textContent = [
    ...(limits.length > 0 ? [`${judges ? 'Checked' : 'Shown'} only: ${limits.join('; ')}.`] : []),
    ...(ignore ? [`Ignored: ${ignore}.`] : []),
  ].join(' ');
  byId('rules').textContent = !judges
    ? `In ${space} space.`
    : `unmatrix check, in ${space} space. Unless a file has its own rules, ` +
      `it fails on ${failOn.join(', ') || 'nothing'}, and shear counts beyond ${tolerance}.`;
  document.body.classList.toggle('one-file', total === 1);
  byId('more-files').textContent =
    total > files.length
      ? `This page has no room for ${counted(total - files.length, 'more file')}.`
      : '';
}

// What is shown stays as it is.
function listFiles() {
  const wanted = byId('filter').value.toLowerCase();
  const fitting = files.filter(
    (file) =>
      file.name.toLowerCase().includes(wanted) ||
      [wanted, `${wanted}s`].includes(VERDICTS[file.verdict]),
  );
  fileList.fill(fitting, (file) => {
    const verdict = VERDICTS[file.verdict];
    const tag = verdict === 'notes' ? counted(file.count, 'note') : verdict;
    return element('div', verdict, nameOf(file.name), element('span', 'tag', tag));
  });
  fileList.mark(fitting.indexOf(view.file));
  byId('no-files').textContent = fitting.length === 0 && wanted ? 'No file fits the filter.' : '';
}

function showFile(file) {
  const { extent, findings = [], warnings = [], warningCount = 0 } = data.findings[file.id] ?? {};
  const readable = VERDICTS[file.verdict] !== 'unreadable';
  // Without its findings, the map of a file would show no trouble.
  const sketch = extent || file.count === 0 ? data.sketches[file.id] : undefined;
  Object.assign(view, { file, findings, sketch });
  fileList.mark(fileList.items.indexOf(file));
  byId('file').hidden = false;
  byId('file-name').textContent = file.name;
  byId('file-verdict').replaceChildren(
    element('span', `${VERDICTS[file.verdict]} tag`, readable ? file.text : 'cannot be read'),
    ' ',
    readable ? element('span', 'quiet', extent ?? '') : element('span', 'text', file.text),
  );
  const short = shortener(findings.map((finding) => finding.name ?? ''));
  findingList.fill(findings, (finding) =>
    element(
      'div',
      toneOf(finding),
      element('span', 'tag', finding.fails ? 'fails' : 'note'),
      nameOf(finding.name ?? '', short(finding.name ?? '')),
      element(
        'span',
        '',
        (finding.clipName && sketch?.clipCount !== 1 ? `${finding.clipName}: ` : '') + finding.what,
      ),
    ),
  );
  const missing = [
    ...(file.count > findings.length
      ? [counted(file.count - findings.length, 'more finding')]
      : []),
    ...(readable && !sketch ? ['the curves of this file'] : []),
  ];
  byId('more-findings').textContent =
    missing.length > 0 ? `This page has no room for ${missing.join(', or for ')}. ${NO_ROOM}` : '';
  showWarnings(warnings, warningCount);

  const clips = sketch?.clips ?? [];
  byId('clips').hidden = clips.every((clip) => clip.name === '');
  byId('clips').replaceChildren(
    ...clips.map((clip) => {
      const count = findings.filter((finding) => finding.clip === clip.index).length;
      return new Option(count > 0 ? `${clip.name} (${counted(count, 'finding')})` : clip.name);
    }),
  );
  showNothing();
  const first = findings.find((finding) => finding.node !== undefined);
  if (first) goToFinding(first);
  else if (clips.length > 0) showClip(clips[0]);
  else if (findings.length > 0) goToFinding(findings[0]);
}

function showWarnings(warnings, count) {
  const box = byId('warnings');
  box.hidden = count === 0;
  box.firstElementChild.textContent =
    `${counted(count, 'message')} while reading` +
    `${count > warnings.length ? `, of which these are the first ${warnings.length}` : ''}`;
  box.lastElementChild.replaceChildren(...warnings.map((text) => element('li', 'text', text)));
}

// For what has no curves on this page, so that no others stand beside it.
function showNothing(...cards) {
  Object.assign(view, { clip: null, joint: null, figures: [] });
  byId('clip').className = 'empty';
  byId('why').replaceChildren(...cards);
}

function goToFinding(finding) {
  const packed = view.sketch?.clips.find(
    (each) => each.index === (finding.clip ?? view.clip?.index ?? 0),
  );
  if (packed?.nodes.some((joint) => joint.index === finding.node)) {
    if (packed.index !== view.clip?.index) showClip(packed);
    showJoint(jointAt(finding.node));
    if (finding.ranges) showSample(nearestIndex(view.clip.sampled, finding.worst));
  } else {
    const back = Object.assign(element('button', '', 'Go to what is drawn'), {
      hidden: !(view.sketch?.clips.length > 0),
    });
    back.addEventListener('click', () => chose(() => showClip(view.sketch.clips[0])));
    const reason =
      finding.node === undefined
        ? 'It is about the whole file.'
        : `This page has no room for its curves. ${NO_ROOM}`;
    showNothing(explain(finding), element('p', 'quiet', `${reason} `, back));
  }
  findingList.mark(view.findings.indexOf(finding));
}

function showClip(packed) {
  const { clips, clipCount, nodeCount } = view.sketch;
  const clip = new Clip(packed, view.sketch);
  Object.assign(view, { clip, sample: 0 });
  byId('clip').className = '';
  byId('clips').selectedIndex = clips.indexOf(packed);
  const colours = Object.fromEntries(
    ['fails', 'notes', 'moves'].map((tone) => [tone, colourOf(tone)]),
  );
  const short = shortener(clip.nodes.map((joint) => joint.name));
  jointList.fill(clip.nodes, (joint) => {
    const findings = findingsOf(joint);
    const name = nameOf(joint.name, short(joint.name));
    name.style.paddingLeft = `calc(4px + ${Math.min(joint.depth, 10)} * var(--indent))`;
    const row = element(
      'div',
      findings.length > 0 ? toneOf(findings[0]) : '',
      name,
      drawStrip(joint, findings, clip, colours),
    );
    row.setAttribute('aria-label', [joint.name, ...findings.map((each) => each.kind)].join(', '));
    return row;
  });
  byId('ruler').replaceChildren(
    element('span', '', `frame ${clip.numbers[0]}`),
    element('span', '', String(clip.numbers.at(-1))),
  );
  byId('scrub').max = clip.frames - 1;
  byId('play').disabled = byId('scrub').disabled = clip.frames === 1;
  const missing = [
    [nodeCount - clip.nodes.length, 'more joint'],
    [clipCount - clips.length, 'more clip'],
  ].filter(([count]) => count > 0);
  figure.setClip(clip);
  byId('more-joints').textContent = [
    ...(nodeCount > 4 && clip.space === 'local' && clip.nodes.every((joint) => joint.parent < 0)
      ? ['No joint has a parent, so each is drawn by itself; --skeleton gives them bones.']
      : []),
    ...(clip.stride > 1
      ? [`This page has one frame in ${clip.stride}, and those around findings.`]
      : []),
    ...(missing.length > 0
      ? [`This page has no room for ${missing.map((each) => counted(...each)).join(' and ')}.`]
      : []),
  ].join(' ');
  byId('up').textContent = `${figure.upName} up`;
  showJoint(
    clip.nodes.find((joint) => findingsOf(joint).length > 0) ??
      clip.nodes.find((joint) => joint.curves.some(varies)) ??
      clip.nodes[0],
  );
}

function explain(finding) {
  const card = element('div', toneOf(finding), element('p', '', sentence(finding.what)));
  if (finding.cause)
    card.append(element('p', '', element('b', '', 'Cause: '), `${finding.cause}.`));
  card.append(element('p', '', element('b', '', 'To change: '), `${finding.remedy}.`));
  if (finding.advice)
    card.append(element('p', 'quiet', `Left as it is, unmatrix ${finding.advice}.`));
  const culprit = view.clip && isInClip(finding) && jointAt(finding.causeNode);
  if (culprit && culprit.index !== finding.node) {
    const button = element('button', '', 'Show ', element('bdi', '', culprit.name));
    button.addEventListener('click', () => {
      chose(() => showJoint(culprit));
      jointList.box.focus({ preventScroll: true });
    });
    card.append(button);
  }
  return card;
}

function showJoint(joint) {
  const findings = findingsOf(joint);
  const caused = view.findings.filter(
    (finding) =>
      isInClip(finding) && finding.causeNode === joint.index && finding.node !== joint.index,
  );
  view.joint = joint;
  view.figures = drawCurves(
    joint,
    findings,
    view.clip,
    caused.some((finding) => finding.kind !== 'pop'),
  );
  jointList.mark(view.clip.nodes.indexOf(joint));
  byId('joint-name').textContent = joint.name;
  byId('why').replaceChildren(...findings.map(explain));
  if (caused.length > 0) {
    byId('why').append(
      element(
        'p',
        toneOf(caused[0]),
        `It is the cause of ${counted(caused.length, 'finding')} below it, as on `,
        element('bdi', '', caused[0].name),
        '.',
      ),
    );
  }
  byId('curves').replaceChildren(...view.figures.map((each) => each.figure));
  if (!findings.includes(view.findings[findingList.index])) {
    findingList.mark(view.findings.indexOf(findings[0]));
  }
  showSample(view.sample);
}

// Beyond the ranges that a finding lists, its columns of the map say where it is.
function isAt(finding, frame) {
  const within = (ranges, at) => ranges?.some(([first, last]) => at >= first && at <= last);
  return (
    !finding.ranges ||
    frame === finding.worst ||
    within(finding.ranges, frame) ||
    (finding.more &&
      frame > finding.ranges.at(-1)[1] &&
      within(finding.runs, Math.floor(frame / view.clip.width)))
  );
}

// The figure shows a joint's axes in the world, which need not look like its `own`.
function describeAxes(world, own) {
  if (!isPlace(world[3])) return 'This joint has no place in this frame.';
  const isMirrored = ([x, y, z]) => dot(cross(x, y), z) < 0;
  const isSheared = (m) =>
    [0, 1, 2]
      .map((axis) => [m[axis], m[(axis + 1) % 3]])
      .some(([a, b]) => Math.abs(dot(a, b)) > 0.01 * lengthOf(a) * lengthOf(b));
  return [
    ['mirrored', isMirrored],
    ['sheared', isSheared],
  ]
    .flatMap(([word, is]) => {
      if (is(world)) return `Its axes are ${word} here${is(own) ? '' : ', by an ancestor'}.`;
      return is(own) ? `Its own axes are ${word}, and its parent undoes that in the world.` : [];
    })
    .join(' ');
}

// While it plays, the figure is a `share` of the way to the next sample.
function showSample(wanted, share = 0) {
  const { clip, joint } = view;
  const sample = Math.max(Math.min(wanted, clip.sampled.length - 1), 0);
  const frame = clip.sampled[sample];
  view.sample = sample;
  byId('clip').style.setProperty('--cursor', `${(100 * (frame + 0.5)) / clip.frames}%`);
  byId('scrub').value = frame;
  byId('moment').textContent =
    `frame ${clip.numbers[sample]}` +
    (clip.seconds.length > 0 ? ` · ${Number(clip.seconds[sample].toFixed(3))} s` : '');
  byId('scrub').setAttribute('aria-valuetext', byId('moment').textContent);
  for (const each of view.figures) each.showSample(sample);
  const marks = new Map();
  for (const finding of view.findings.filter(isInClip)) {
    const node = jointAt(finding.node);
    const known = marks.get(node);
    if (node)
      marks.set(node, {
        tone: known?.tone ?? toneOf(finding),
        now: known?.now || isAt(finding, frame),
      });
  }
  const world = clip.pose(sample, share);
  byId('axes').textContent = describeAxes(world.get(joint), clip.matrixOf(joint, sample, share));
  figure.show(world, joint, marks);
}

function pause() {
  if (playingSince === null) return;
  playingSince = null;
  byId('play').textContent = 'Play';
  byId('moment').setAttribute('aria-live', 'polite');
  showSample(view.sample);
  remember();
}

function togglePlay() {
  if (playingSince !== null || !view.clip || view.clip.frames === 1) return pause();
  const { clock } = view.clip;
  const since = performance.now() / 1000 - (clock[view.sample] - clock[0]);
  const step = () => {
    if (playingSince !== since) return;
    const time = clock[0] + ((performance.now() / 1000 - since) % (clock.at(-1) - clock[0]));
    const sample = indexUpTo(clock, time);
    showSample(sample, (time - clock[sample]) / (clock[sample + 1] - clock[sample]) || 0);
    requestAnimationFrame(step);
  };
  playingSince = since;
  byId('play').textContent = 'Pause';
  byId('moment').setAttribute('aria-live', 'off');
  step();
}

function goToSample(sample) {
  pause();
  showSample(sample);
  remember();
}

// The start of the joint's next marked range, and after the last the first.
function nextMarkedSample() {
  const { sampled, width } = view.clip;
  const starts = findingsOf(view.joint)
    .flatMap(({ ranges = [], runs = [], more }) => [
      ...ranges.map(([first]) => first),
      ...runs.map(([first]) => first * width).filter((first) => more && first > ranges.at(-1)[1]),
    ])
    .map((frame) => nearestIndex(sampled, frame))
    .sort((a, b) => a - b);
  return starts.find((first) => first > view.sample) ?? starts[0] ?? view.sample;
}

for (const id of ['map', 'scrub']) {
  byId(id).addEventListener('keydown', (event) => {
    const step = event.shiftKey ? 10 : 1;
    const to = {
      arrowleft: view.sample - step,
      arrowright: view.sample + step,
      n: nextMarkedSample(),
    }[event.key.toLowerCase()];
    if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    goToSample(to);
  });
}
byId('file').addEventListener('keydown', (event) => {
  if (event.key !== ' ' || event.target.matches('button, select, summary')) return;
  event.preventDefault();
  togglePlay();
});
byId('clip').addEventListener('click', (event) => {
  const chart = event.composedPath().find((each) => each.matches?.('.strip, .plot'));
  if (!chart) return;
  const box = chart.getBoundingClientRect();
  const [left, right] = [chart.dataset.left ?? 0, chart.dataset.right ?? view.clip.frames - 1].map(
    Number,
  );
  const frame = left + ((right + 1 - left) * (event.clientX - box.left)) / box.width - 0.5;
  // A mark that has been widened to be seen leads to its own frame.
  const reach = chart.matches('.close') ? 0 : view.clip.frames / 240;
  const marked = findingsOf(view.joint)
    .flatMap(({ ranges = [], worst }) => [worst, ...ranges.flat()])
    .find((each) => Math.abs(each - frame) <= reach);
  goToSample(nearestIndex(view.clip.sampled, marked ?? frame));
});
byId('scrub').addEventListener('input', (event) => {
  const frame = event.target.valueAsNumber;
  pause();
  showSample(nearestIndex(view.clip.sampled, frame));
});
byId('scrub').addEventListener('change', () => remember());
byId('play').addEventListener('click', togglePlay);
byId('up').addEventListener('click', () => {
  figure.turnUp();
  byId('up').textContent = `${figure.upName} up`;
});
byId('clips').addEventListener('change', (event) => {
  chose(() => showClip(view.sketch.clips[event.target.selectedIndex]));
});
byId('filter').addEventListener('input', listFiles);
byId('filter').addEventListener('keydown', (event) => {
  if (event.key === 'Enter') fileList.choose(0, true);
});
addEventListener('popstate', () => {
  // The address is the next view's already, and must not get this one's frame.
  playingSince = null;
  byId('play').textContent = 'Play';
  followAddress();
});

showRun(data.run);
listFiles();
followAddress();
