// Opens pages in headless Chromium, acts on them, and tells what they show after each step.
//
// The arguments are the folder node_modules and the browser. Standard input has a list of visits,
// each a file and its steps: a key, {type}, {click, at}, {drag, by}, {go} for
// back or reload, {address}, {until} a condition holds, or {picture}.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const [modules, executablePath] = process.argv.slice(2);
const { chromium } = createRequire(path.join(modules, 'any.js'))('playwright-core');

// Runs in the page.
function look() {
  const all = (selector) => [...document.querySelectorAll(selector)]
    .filter((each) => each.checkVisibility());
  const texts = (selector) => all(selector).map((each) => each.textContent);
  const solidColumns = (canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 2, canvas.width, 1);
    return [...Array(canvas.width).keys()].filter((column) => data[4 * column + 3] === 255);
  };
  return {
    headline: texts('h1')[0],
    files: texts('#files .name'),
    verdicts: texts('#files .tag'),
    file: texts('h2')[0],
    findings: texts('#findings > *'),
    clip: all('#clips')[0]?.selectedOptions[0].textContent,
    joints: texts('#map .name'),
    joint: texts('#joint-name')[0],
    marked: all('#map [aria-selected] canvas').flatMap(solidColumns),
    moment: texts('#moment')[0],
    why: texts('#why').join(''),
    values: texts('figcaption span'),
    plots: all('figure:has(svg)').map((figure) => figure.className),
    markedPlots: all('figure:has(rect)').map((figure) => figure.className),
    origins: texts('figcaption i'),
    closeUps: texts('.close span'),
    closeUpHeights: all('.close path:not(.dots)').map((line) => Math.round(line.getBBox().height)),
    axes: texts('#axes')[0],
    address: location.hash,
    inSight: ['stage', 'joint-name'].filter((id) => {
      const { top, bottom, height } = document.getElementById(id).getBoundingClientRect();
      return height > 0 && top >= 0 && bottom <= innerHeight;
    }),
    overflows: document.documentElement.scrollWidth > innerWidth,
    figure: all('#figure').length === 0 ? undefined : [...figure.scene.world].map(([node, m]) => {
      const pixel = figure.project(m[3]);
      const painted = pixel.every(Number.isFinite) && figure.pen.getImageData(...pixel, 1, 1).data[3] > 200;
      return { index: node.index, matrix: m, pixel, painted, mark: figure.scene.marks.get(node) };
    }),
    focus: document.activeElement.id || document.activeElement.textContent.slice(0, 80),
    text: document.body.innerText,
  };
}

async function act(page, frame, step) {
  if (typeof step === 'string') await page.keyboard.press(step);
  else if (step.type) await page.keyboard.type(step.type);
  else if (step.click) await frame.click(step.click, { position: step.at });
  else if (step.go) await (step.go === 'back' ? page.goBack() : page.reload());
  else if (step.address) await page.goto(page.url().split('#')[0] + step.address);
  else if (step.until) {
    while (!await page.evaluate(step.until)) await page.waitForTimeout(20);
  } else if (step.drag) {
    const { x, y } = await page.locator(step.drag).boundingBox();
    await page.mouse.move(x + 20, y + 60);
    await page.mouse.down();
    await page.mouse.move(x + 20 + step.by, y + 60, { steps: 3 });
    await page.mouse.up();
  } else await page.screenshot({ path: step.picture });
}

const browser = await chromium.launch({
  executablePath,
  args: ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
    '--disable-component-update', '--disable-sync'],
});
try {
  const page = await browser.newPage({ offline: true });
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || troubles.push(request.url()));
  const visits = [];
  for (const { file, address, inFrame, steps, size, scheme } of JSON.parse(fs.readFileSync(0, 'utf8'))) {
    await page.setViewportSize(size ?? { width: 1280, height: 720 });
    await page.emulateMedia({ colorScheme: scheme ?? 'light' });
    await page.goto('about:blank');
    await page.goto(pathToFileURL(file).href + (address ?? ''));
    const frame = inFrame ? page.frames()[1] : page;
    const views = [await frame.evaluate(look)];
    for (const step of steps) {
      await act(page, frame, step);
      views.push(await frame.evaluate(look));
    }
    visits.push(views);
  }
  process.stdout.write(JSON.stringify({ visits, troubles }));
} finally {
  await browser.close();
}
