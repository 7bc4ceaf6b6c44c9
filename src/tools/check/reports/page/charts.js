// Draws the curves of a joint, whole and close up, and its row of the map.

// So many frames on either side, as in samples.cpp.
const CLOSE_UP = 10;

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

const colourOf = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const columnsOf = (clip) => Math.ceil(clip.frames / clip.width);
const toneOf = (finding) => (finding.fails ? 'fails' : 'notes');
const varies = (values) => values.some((value) => !Object.is(value, values[0]));
const label = (value) => (Number.isNaN(value) ? 'none' : String(Number(value.toPrecision(14)) + 0));

// The least and the greatest number. Without any, the first is the greater.
function endsOf(values) {
  return values.reduce(
    ([low, high], value) => [value < low ? value : low, value > high ? value : high],
    [Infinity, -Infinity],
  );
}

// A single frame of a long clip is widened until it can be seen.
function widened([first, last], columns) {
  const width = Math.max(last + 1 - first, columns / 120);
  return [Math.min(Math.max((first + last + 1 - width) / 2, 0), columns - width), width];
}

// For each column, from 0 at rest to 1 where the joint is fastest.
function motionOf(joint, clip) {
  const { sampled, width } = clip;
  const motion = Array(columnsOf(clip)).fill(0);
  const moving = joint.curves
    .map((values) => [values, ...endsOf(values)])
    .filter(([, low, high]) => high > low);
  for (let sample = 1; sample < sampled.length && moving.length > 0; ++sample) {
    const [from, to] = [sampled[sample - 1], sampled[sample]];
    const pace =
      moving.reduce(
        (sum, [values, low, high]) =>
          sum + (Math.abs(values[sample] - values[sample - 1]) / (high - low) || 0),
        0,
      ) /
      (to - from);
    for (
      let column = Math.floor((sample > 1 ? from + 1 : 0) / width);
      column * width <= to;
      ++column
    ) {
      motion[column] = Math.max(motion[column], pace);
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
  motionOf(joint, clip).forEach((motion, column) => {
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

// Draws the samples from `first` to `last`, in a plot of the frames from `left` to `right`. Each
// mark is a finding, a first frame and a width.
function drawPlot(plot, curves, clip, { first, last, left, right, marks, dots }) {
  const shown = curves.map((values) => values.slice(first, last + 1));
  const ends = shown.map(endsOf);
  const [low, high] = endsOf(ends.flat().filter(Number.isFinite));
  // In halves, since a whole range may overflow. A few steps of rounding must not look like a pop.
  const own = Math.max(...ends.map(([least, most]) => most / 2 - least / 2), 0);
  const least = 8 * Math.max(...curves.map((values) => values.step ?? 0));
  // Curves that lie far apart would all be flat, so each is then drawn about its own middle.
  const apart = own > 0 && high / 2 - low / 2 > 20 * own;
  const half = Math.max(apart ? own : high / 2 - low / 2, least);
  const middles = ends.map((each) => (apart ? each[0] / 2 + each[1] / 2 : low / 2 + high / 2));
  const x = (frame) => ((1000 * (frame - left)) / (right + 1 - left)).toFixed(1);
  const share = (value, axis) => 0.5 + (half > 0 ? (value / 2 - middles[axis] / 2) / half : 0);
  const points = (values, axis) =>
    values.map((value, i) =>
      Number.isNaN(value)
        ? ''
        : `${x(clip.sampled[first + i] + 0.5)} ${(88 - 76 * share(value, axis)).toFixed(1)}`,
    );
  const svg = shape('svg', {
    viewBox: '0 0 1000 100',
    preserveAspectRatio: 'none',
    'aria-hidden': true,
  });
  for (const [finding, frame, width] of marks) {
    svg.append(
      shape('rect', {
        class: toneOf(finding),
        x: x(frame),
        width: x(left + width),
        y: 0,
        height: 100,
      }),
    );
  }
  shown.map(points).forEach((all, axis) => {
    const line = all.map((point, i) => point && (all[i - 1] ? `L${point}` : `M${point}h0`));
    svg.append(shape('path', { class: `axis-${axis}`, d: line.join('') }));
    if (dots) {
      svg.append(
        shape('path', {
          class: `axis-${axis} dots`,
          d: all.map((point) => point && `M${point}h0`).join(''),
        }),
      );
    }
  });
  const labels = apart
    ? [`+${Number(half.toPrecision(4))}`, `-${Number(half.toPrecision(4))} from each one's middle`]
    : high > low
      ? (half > least ? [high, low] : [middles[0] + half, middles[0] - half]).map(label)
      : [];
  Object.assign(plot.dataset, { left, right });
  plot.replaceChildren(svg, ...labels.map((text) => element('small', '', text)));
}

function drawWhole(curves, findings, clip) {
  const plot = element('div', 'plot');
  const marks = findings.flatMap((finding) =>
    (finding.runs ?? []).map((run) => [
      finding,
      ...widened(run, columnsOf(clip)).map((columns) => columns * clip.width),
    ]),
  );
  drawPlot(plot, curves, clip, {
    first: 0,
    last: clip.sampled.length - 1,
    left: 0,
    right: clip.frames - 1,
    marks,
    dots: clip.frames <= 4 * CLOSE_UP,
  });
  return plot;
}

// Around a finding every frame is there. Elsewhere it reaches as far as it takes for some samples.
function drawCloseUp(plot, curves, findings, clip, sample) {
  const frame = clip.sampled[sample];
  const isDense = [-1, 1].some((step) => clip.sampled[sample + step] === frame + step);
  const reach = CLOSE_UP * (isDense ? 1 : clip.stride);
  const [left, right] = [frame - reach, frame + reach];
  const marks = findings.flatMap((finding) =>
    (finding.ranges ?? [])
      .map(([from, to]) => [Math.max(from, left), Math.min(to, right)])
      .filter(([from, to]) => from <= to)
      .map(([from, to]) => [finding, from, to + 1 - from]),
  );
  const before = indexUpTo(clip.sampled, left);
  const [first, last] = [before + (clip.sampled[before] < left), indexUpTo(clip.sampled, right)];
  drawPlot(plot, curves, clip, { first, last, left, right, marks, dots: true });
  plot.append(element('span', '', `frames ${clip.numbers[first]} to ${clip.numbers[last]}`));
}

// The part in whose curves a finding shows. Any other is marked in all of them.
const partOf = (finding) =>
  finding.part ?? { shear: 'shear', mirror: 'scale', singular: 'scale' }[finding.kind];

// Each with its three curves. A file keeps only scales apart from the matrices that they make.
function partsOf(joint, clip) {
  const three = (index) => joint.curves.slice(3 * index, 3 * index + 3);
  const origin = clip.space === 'world' ? 'decomposed in world space' : 'decomposed';
  const axes = ['x', 'y', 'z'];
  const angles = axes.map((axis) => three(1)[clip.order.toLowerCase().indexOf(axis)]);
  return [
    { name: 'translation', title: 'Translation', origin, axes, curves: three(0) },
    {
      name: 'rotation',
      title: 'Rotation',
      origin: `${origin}, ${clip.order} about ${clip.order < 'a' ? 'moving' : 'fixed'} axes, in degrees`,
      axes,
      curves: angles,
    },
    {
      name: 'scale',
      title: 'Scale',
      origin: joint.authored ? 'as authored' : origin,
      axes,
      curves: three(2),
    },
    { name: 'own-scale', title: 'Own scale', origin: 'as authored', axes, curves: three(4) },
    { name: 'shear', title: 'Shear', origin, axes: ['xy', 'xz', 'yz'], curves: three(3) },
  ].filter(({ name, curves }) => name !== 'own-scale' || curves.flat().some(Number.isFinite));
}

// Gives a figure for each part, and a function that shows a sample in it. Those with a finding come
// first, and for a joint that is `blamed` the scale that a cause quotes.
function drawCurves(joint, findings, clip, blamed) {
  const parts = partsOf(joint, clip);
  const quoted = parts.findLast((part) => part.name.endsWith('scale'));
  return parts
    .map((part) => {
      const { curves } = part;
      const marked = findings.filter((finding) => (partOf(finding) ?? part.name) === part.name);
      const values = curves.map((_, axis) => element('span', `axis-${axis}`));
      const figure = element(
        'figure',
        part.name,
        element(
          'figcaption',
          '',
          element('b', '', part.title),
          element('i', '', part.origin),
          element('div', '', ...values),
        ),
      );
      const closeUp = element('div', 'plot close');
      if (curves.some(varies) || marked.some(partOf)) {
        figure.append(
          element(
            'div',
            'plots',
            drawWhole(curves, marked, clip),
            ...(clip.frames > 4 * CLOSE_UP ? [closeUp] : []),
          ),
        );
      }
      const showSample = (sample) => {
        values.forEach((span, axis) => {
          span.textContent = `${part.axes[axis]} ${label(curves[axis][sample])}`;
        });
        if (closeUp.parentNode) drawCloseUp(closeUp, curves, marked, clip, sample);
      };
      return {
        figure,
        showSample,
        rank: blamed && part === quoted ? 0 : marked.length > 0 ? 1 : 2,
      };
    })
    .sort((a, b) => a.rank - b.rank);
}
