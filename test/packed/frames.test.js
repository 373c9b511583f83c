// Each frame carries the number of the finding that its element shows, and the panel can be reached.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { allInBadge, click, inBadge, screenshots, withBadge } from "./badge-page.js";

const TABLE = readFileSync(new URL("table.html", import.meta.url), "utf8");
const SCRIPT = TABLE.match(/<script type="module">(.*)<\/script>/s)[1];
const DATA = SCRIPT.slice(0, SCRIPT.indexOf("  function render"));
/** The bug of each column. */
const COLUMNS = ["1 - row.discount", "parseFloat(row.weight)", "row.price * rates[row.country]"];
const HEAD =
  '<!doctype html><meta name="color-scheme" content="light dark"><meta name="viewport" content="width=device-width, initial-scale=1">';
const TALL = { width: 1300, height: 700 };

const project = (files) => ({
  "package.json": '{ "type": "module" }',
  "vite.config.js":
    'import snan from "snan/vite"; export default { cacheDir: "node_modules/.vite", plugins: [snan({ badge: true })] };',
  "index.html": TABLE.replace(
    /<script.*/s,
    '<div id="root"></div><script type="module" src="/main.jsx"></script>',
  ),
  ...files,
});

/** For each element: its column, and the labels of the frames that lie around it, with each number as its column. */
async function framesOn(page, selector = "td") {
  const titles = await allInBadge(page, "h2 code", "node.textContent");
  const marks = await allInBadge(
    page,
    ".mark:not([hidden])",
    "[node.textContent, node.getBoundingClientRect().toJSON()]",
  );
  const cells = await page.$$eval(selector, (all) =>
    all.map((cell) => [
      cell.cellIndex,
      /NaN|Invalid/.test(cell.textContent),
      cell.getBoundingClientRect().toJSON(),
    ]),
  );
  const isAround = (mark, cell) => Math.abs(mark.x + 3 - cell.x) < 1 && Math.abs(mark.y + 3 - cell.y) < 1;
  const framed = cells.flatMap(([column, isBad, box]) => {
    const labels = marks.filter(([, mark]) => isAround(mark, box)).map(([label]) => label);
    const named = labels.join().replace(/\d+/g, (number) => COLUMNS.indexOf(titles[number - 1]));
    return isBad || named ? `${column}: ${named}` : [];
  });
  return [...framed.sort(), `${marks.length} frames`];
}

const EXACT = [...Array(5).fill("0: 0"), ...Array(3).fill("1: 1"), ...Array(2).fill("2: 2"), "10 frames"];
const expectFrames = (page, frames = EXACT) => expect.poll(() => framesOn(page)).toEqual(frames);

test("each cell of a table has its own number, at first and after Reverse, and a hidden one has no frame", () =>
  withBadge(
    "Chromium",
    project({ "main.jsx": SCRIPT }),
    async (page) => {
      await click(page, ".toggle");
      await expectFrames(page);
      await screenshots(page, "table");
      await page.click("#reverse");
      await expectFrames(page);
      const changeColumn = (column, change) =>
        page.evaluate(`for (const cell of document.querySelectorAll("td:nth-child(${column})")) ${change}`);
      await changeColumn(1, 'cell.textContent = "1"');
      await expectFrames(page, [...EXACT.filter((frame) => /^[12]:/.test(frame)), "5 frames"]);
      await changeColumn(2, 'cell.style.visibility = "hidden"');
      await expectFrames(page, ["1: ", "1: ", "1: ", "2: 2", "2: 2", "2 frames"]);
    },
    TALL,
  ));

const CELLS = ["net(row).toFixed(2)", "kilos(row).toFixed(3)", "usd.format(vat(row))"];
const reactTable = (
  row,
) => `import React, { StrictMode } from "react"; import { createRoot } from "react-dom/client"; ${DATA}
  function Row({ row }) { ${row} }
  const root = createRoot(document.querySelector("#rows"));
  const render = () => root.render(<StrictMode>{rows.map((row, i) => <Row key={i} row={row} />)}</StrictMode>);
  document.querySelector("#reverse").onclick = () => { rows.reverse(); render(); };
  render();`;

function vueTable() {
  const { compile } = createRequire(join(inject("project"), "index.js"))("@vue/compiler-dom");
  const template = `<tr v-for="row in list">${CELLS.map((cell) => `<td>{{ ${cell} }}</td>`).join("")}</tr>`;
  return `${compile(template, { mode: "module" }).code}
    import { createApp, reactive } from "vue"; ${DATA}
    const list = reactive(rows);
    createApp({ render, setup: () => ({ list, net, kilos, vat, usd }) }).mount("#rows");
    document.querySelector("#reverse").onclick = () => list.reverse();`;
}

const markupTable = (row) => `${DATA}
  const line = (row) => { ${row} };
  const render = () => { document.querySelector("#rows").innerHTML = rows.map(line).join(""); };
  document.querySelector("#reverse").onclick = () => { rows.reverse(); render(); };
  render();`;

test.each([
  ["React", () => reactTable(`return <tr>${CELLS.map((cell) => `<td>{${cell}}</td>`).join("")}</tr>;`)],
  [
    "React, with plain numbers",
    () => reactTable("return <tr><td>{net(row)}</td><td>{kilos(row)}</td><td>{vat(row)}</td></tr>;"),
  ],
  ["Vue", vueTable],
])("the same table in %s has exact frames", (_, main) =>
  withBadge(
    "Chromium",
    project({ "main.jsx": main() }),
    async (page) => {
      await click(page, ".toggle");
      await expectFrames(page);
      await page.click("#reverse");
      await expectFrames(page);
    },
    TALL,
  ),
);

const AHEAD = `const c = ${CELLS[2]}, b = ${CELLS[1]}, a = ${CELLS[0]};`;

test.each([
  ["React", reactTable(`${AHEAD} return <tr><td>{a}</td><td>{b}</td><td>{c}</td></tr>;`)],
  ["innerHTML", markupTable(`${AHEAD} return \`<tr><td>\${a}</td><td>\${b}</td><td>\${c}</td></tr>\`;`)],
  [
    "innerHTML, in order",
    markupTable(`return \`<tr>${CELLS.map((cell) => `<td>\${${cell}}</td>`).join("")}</tr>\`;`),
  ],
])("text whose order is not certain gives no wrong frame: %s", (_, main) =>
  withBadge(
    "Chromium",
    project({ "main.jsx": main }),
    async (page) => {
      await click(page, ".toggle");
      await expect.poll(() => framesOn(page)).toContain("10 frames");
      for (const frame of (await framesOn(page)).slice(0, -1)) expect(frame).toMatch(/^(\d): (\1$|.*\1\?)/);
    },
    TALL,
  ),
);

test("an invalid Date is tied to its own text, and the filter takes frames away with their entries", () =>
  withBadge(
    "Chromium",
    project({
      "due.js": 'export const due = new Date("soon".trim());',
      "main.jsx": `import { due } from "./due.js";
        const [a, b] = [0, 1].map(() => document.body.appendChild(document.createElement("p")));
        const [when, size] = [due.toLocaleDateString(), Number("big").toFixed()];
        a.textContent = when; b.textContent = size;`,
    }),
    async (page) => {
      await click(page, ".toggle");
      const labels = () => allInBadge(page, ".mark", "node.textContent");
      expect(await labels()).toEqual(["1", "2"]);
      await inBadge(
        page,
        "select",
        '(node.value = "0", node.dispatchEvent(new Event("change", { bubbles: true })))',
      );
      expect(await labels()).toEqual(["1"]);
    },
  ));

const boxIn = (page, selector) => inBadge(page, selector, "node.getBoundingClientRect().toJSON()");

test("on a phone, the badge and the panel stay in view beside a table that is wider than the screen", () =>
  withBadge(
    "Chromium",
    project({
      "index.html": TABLE.replace("<meta", '<meta name="color-scheme" content="light dark" /><meta'),
    }),
    async (page) => {
      await inBadge(page, ".toggle", "node.click()");
      await screenshots(page, "phone-table");
      const { width, height } = await page.evaluate(
        "({ width: visualViewport.width, height: visualViewport.height })",
      );
      expect(await page.evaluate("innerWidth")).toBeGreaterThan(width);
      for (const box of [await boxIn(page, ".badge"), await boxIn(page, ".panel")])
        expect([box.left >= 0, box.top >= 0, box.right <= width, box.bottom <= height]).toEqual(
          Array(4).fill(true),
        );
    },
    { width: 390, height: 700, isMobile: true, hasTouch: true },
  ));

const SCROLLING = `${HEAD}<style>td, th { padding: 4px 12px } th { position: sticky; top: 0; background: Canvas }</style>
  <button id="reverse">Reverse</button><div id="box" style="height: 160px; width: 320px; overflow: auto; border: 1px solid gray">
  <table><thead><tr><th>Net<th>Kilos<th>VAT</thead><tbody id="rows"></tbody></table></div><script type="module" src="/main.jsx"></script>`;

test("a scroll box hides frames with its rows, and an element is shown clear of a sticky header", () =>
  withBadge(
    "Chromium",
    project({ "index.html": SCROLLING, "main.jsx": SCRIPT }),
    async (page) => {
      const inBox = async () => {
        const [box, head] = await page.$$eval("#box, th", (all) =>
          all.map((one) => one.getBoundingClientRect().toJSON()),
        );
        const marks = await allInBadge(page, ".mark:not([hidden])", "node.getBoundingClientRect().toJSON()");
        return marks.map(({ top, bottom }) => (top + bottom) / 2 >= head.bottom && bottom <= box.bottom + 3);
      };
      await click(page, ".toggle");
      await expect.poll(inBox).toEqual([true, true]);
      await screenshots(page, "scroll-box");
      const [label, mark] = [await boxIn(page, ".mark span"), await boxIn(page, ".mark")];
      expect([label.left >= mark.left + 3, label.right <= mark.right - 3, label.top >= mark.top + 3]).toEqual(
        [true, true, true],
      );
      await page.$eval("#box", (box) => box.scrollTo(0, 1000));
      await click(page, "article:nth-of-type(3) .index");
      await click(page, "[open] .reveal");
      await expect.poll(inBox).toEqual([true]);
    },
    TALL,
  ));

test("by keyboard, the badge comes first, Tab enters the panel, and the focus is never dropped", () =>
  withBadge(
    "Chromium",
    project({ "main.jsx": `${SCRIPT}\nwindow.more = () => console.log(Number("more"));` }),
    async (page) => {
      const focused = () => page.evaluate("document.activeElement.shadowRoot?.activeElement.className");
      await page.keyboard.press("Tab");
      expect(await focused()).toBe("toggle");
      await page.keyboard.press("Enter");
      await page.keyboard.press("Tab");
      expect(await focused()).toBe("line");
      await screenshots(page, "keyboard");
      await page.evaluate("more()");
      await expect.poll(() => inBadge(page, ".toggle", "node.textContent")).toBe("snan: 4 findings");
      expect(await focused()).toBe("line");
      await page.keyboard.press("Escape");
      expect(await focused()).toBe("toggle");
    },
  ));
