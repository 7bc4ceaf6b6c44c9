// Draws the curves of a joint, and its row of the map. html.cpp says how they are written.
'use strict';

const PARTS = [
  { name: 'translation', title: 'Translation', axes: ['x', 'y', 'z'] },
  { name: 'rotation', title: 'Rotation in degrees', axes: ['x', 'y', 'z'] },
  { name: 'scale', title: 'Scale', axes: ['x', 'y', 'z'] },
  { name: 'shear', title: 'Shear', axes: ['xy', 'xz', 'yz'] },
];
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const TOP_LEVEL = 4094;

// Strings among the children become text, and never markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function shape(tag, attributes) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

const columnsOf = (clip) => Math.ceil(clip.frames / clip.width);
const toneOf = (finding) => (finding.fails ? 'fails' : 'notes');

// Only the digits that the levels of a curve with this range can tell.
function label(value, range) {
  if (Number.isNaN(value)) return 'none';
  if (range === 0 || range === Infinity) return String(value);
  const step = 10 ** Math.ceil(Math.log10(range / TOP_LEVEL));
  return String(Number((Math.round(value / step) * step).toPrecision(7)));
}

// The least and the greatest value in each column, which are NaN in a gap.
function decode(curve, clip) {
  const columns = columnsOf(clip);
  if (!Array.isArray(curve)) {
    const value = curve ?? NaN;
    const all = Array(columns).fill(value);
    return { low: value, high: value, lows: all, highs: all, constant: true };
  }
  const [low, high, text] = curve;
  const value = (index) => {
    const level = 64 * DIGITS.indexOf(text[2 * index]) + DIGITS.indexOf(text[2 * index + 1]);
    const share = level / TOP_LEVEL;
    return share > 1 ? NaN : low * (1 - share) + high * share;
  };
  const each = clip.width > 1 ? 2 : 1;
  const ends = (end) => Array.from({ length: columns }, (_, column) => value(each * column + end));
  return { low, high, lows: ends(0), highs: ends(each - 1), constant: false };
}

// A single frame of a long clip is widened until it can be seen.
function widened([first, last], columns) {
  const width = Math.max(last + 1 - first, columns / 120);
  return [Math.min(Math.max((first + last + 1 - width) / 2, 0), columns - width), width];
}

// For each column, from 0 at rest to 1 where the joint is fastest.
function motionOf(curves, columns) {
  const motion = Array(columns).fill(0);
  for (const { low, high, lows, highs } of curves.filter((curve) => curve.high > curve.low)) {
    for (let column = 0; column < columns; ++column) {
      const beside = Math.abs(column - 1);
      const step = Math.max(highs[column] - lows[beside], highs[beside] - lows[column]);
      motion[column] += step / (high - low) || 0;
    }
  }
  const most = Math.max(...motion);
  return motion.map((each) => (most > 0 ? each / most : 0));
}

function drawStrip(joint, findings, clip, colours) {
  const columns = columnsOf(clip);
  const canvas = Object.assign(element('canvas', ''), { width: columns, height: 3 });
  const pen = canvas.getContext('2d');
  pen.fillStyle = colours.moves;
  motionOf(joint.curves.map((curve) => decode(curve, clip)), columns).forEach((motion, column) => {
    pen.globalAlpha = 0.55 * Math.sqrt(motion);
    pen.fillRect(column, 0, 1, 3);
  });
  pen.globalAlpha = 1;
  // A failure is taller than a note, so that colour is not the only sign, and is drawn over it.
  for (const finding of [...findings].reverse()) {
    pen.fillStyle = colours[toneOf(finding)];
    for (const run of finding.runs ?? []) {
      const [left, width] = widened(run, columns);
      pen.fillRect(Math.round(left), finding.fails ? 0 : 1, Math.round(width), 3);
    }
  }
  return element('div', 'strip', canvas);
}

function pathOf({ lows, highs, constant }, y) {
  if (constant) return Number.isNaN(lows[0]) ? '' : `M0 ${y(lows[0])}H${lows.length}`;
  return lows.map((low, column) => {
    if (Number.isNaN(low)) return '';
    const rises = !(low < lows[column - 1]);
    const [from, to] = rises ? [low, highs[column]] : [highs[column], low];
    const joined = column > 0 && !Number.isNaN(lows[column - 1]);
    return `${joined ? 'L' : 'M'}${column + 0.5} ${y(from)}V${y(to)}`;
  }).join('');
}

function drawPlot(curves, findings, columns) {
  const known = curves.filter((curve) => !Number.isNaN(curve.low));
  const low = Math.min(...known.map((curve) => curve.low));
  const high = Math.max(...known.map((curve) => curve.high));
  // Halves, since the whole range may overflow.
  const share = (value) => (high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5);
  const y = (value) => (92 - 84 * share(value)).toFixed(2);
  const svg = shape('svg', {
    viewBox: `0 0 ${columns} 100`, preserveAspectRatio: 'none', 'aria-hidden': true,
  });
  for (const finding of findings) {
    for (const run of finding.runs ?? []) {
      const [x, width] = widened(run, columns);
      svg.append(shape('rect', { class: toneOf(finding), x, width, y: 0, height: 100 }));
    }
  }
  curves.forEach((curve, axis) => {
    svg.append(shape('path', { class: `axis-${axis}`, d: pathOf(curve, y) }));
  });
  const ends = high > low ? [high, low] : [];
  return element('div', 'plot', svg,
    ...ends.map((end) => element('small', '', label(end, high - low))));
}

// The part in whose curves a finding shows. Any other is marked in all of them.
const partOf = (finding) =>
  finding.part ?? { shear: 'shear', mirror: 'scale', singular: 'scale' }[finding.kind];

// Gives a figure for each part, and a function that shows the values of a column in it. Those with
// a finding come first.
function drawCurves(joint, findings, clip) {
  return PARTS.map((part, index) => {
    const curves = joint.curves.slice(3 * index, 3 * index + 3).map((each) => decode(each, clip));
    const marked = findings.filter((finding) => (partOf(finding) ?? part.name) === part.name);
    const values = curves.map((_, axis) => element('span', `axis-${axis}`));
    const figure = element('figure', part.name,
      element('figcaption', '', element('b', '', part.title), ...values));
    if (curves.some((curve) => !curve.constant) || marked.some(partOf)) {
      figure.append(drawPlot(curves, marked, columnsOf(clip)));
    }
    const showColumn = (column) => curves.forEach(({ low, high, lows, highs }, axis) => {
      const ends = [lows[column], highs[column]].map((value) => label(value, high - low));
      values[axis].textContent = `${part.axes[axis]} ${[...new Set(ends)].join(' to ')}`;
    });
    return { figure, showColumn, rank: marked.length > 0 ? 0 : 1 };
  }).sort((a, b) => a.rank - b.rank);
}
