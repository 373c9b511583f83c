// Writes an ordinary React application of about 50 files: pages of tables, forms and totals, which defers nothing.
const NOUNS =
  "Order Invoice Customer Product Shipment Refund Supplier Coupon Payout Ticket Warehouse Review".split(" ");
const FIELDS = "price weight quantity discount rating balance margin volume credit fee score stock".split(
  " ",
);

/** Each noun has fields and limits of its own, so that gzip cannot fold one page into the next. */
function filesOf(Noun, n) {
  const noun = Noun.toLowerCase();
  const [a, b, c] = [n, n * 5 + 1, n * 7 + 3].map(
    (i, k) => `${FIELDS[i % FIELDS.length]}${["", "Rate", "Limit"][k]}`,
  );
  return {
    [`src/${noun}/api.js`]: `export async function load${Noun}s(page, query) {
  const search = new URLSearchParams({ page, size: ${10 + n}, query });
  const response = await fetch(\`/api/${noun}s?\${search}\`);
  if (!response.ok) throw new Error(\`cannot load ${noun}s: \${response.status}\`);
  return (await response.json()).${noun}s;
}
export const save${Noun} = (${noun}) => fetch("/api/${noun}s/" + ${noun}.id, { method: "PUT", body: JSON.stringify(${noun}) });`,
    [`src/${noun}/model.js`]: `export const worth${Noun} = (${noun}) => ${noun}.${a} * (1 - ${noun}.${b} / ${100 + n});
export const total${Noun}s = (rows) => rows.reduce((sum, row) => sum + worth${Noun}(row), 0);
export const rank${Noun}s = (rows) => rows.filter((row) => row.${a} > ${n} && !row.isArchived).sort((p, q) => q.${c} - p.${c});
export const describe${Noun} = (${noun}) => (${noun}.${c} >= ${n * 13 + 7} ? "Large ${noun}" : \`${Noun} of \${${noun}.${a}.toFixed(${n % 3})}\`);`,
    [`src/${noun}/${Noun}Row.jsx`]: `import { describe${Noun}, worth${Noun} } from "./model.js";
export const ${Noun}Row = ({ ${noun}, onPick }) => (
  <tr className={${noun}.isLate ? "${noun}-late" : "${noun}-row"} onClick={() => onPick(${noun})}>
    <td title={describe${Noun}(${noun})}>{${noun}.name}</td>
    <td>{${noun}.${a}}</td>
    <td style={{ width: Math.min(${40 + n}, ${noun}.${b}) }}>{worth${Noun}(${noun}).toFixed(2)}</td>
    {${noun}.note && <td className="${noun}-note">Note on this ${noun}: {${noun}.note}</td>}
  </tr>
);`,
    [`src/${noun}/${Noun}Page.jsx`]: `import { useEffect, useState } from "react";
import { load${Noun}s, save${Noun} } from "./api.js";
import { rank${Noun}s, total${Noun}s } from "./model.js";
import { ${Noun}Row } from "./${Noun}Row.jsx";
export function ${Noun}Page() {
  const [rows, setRows] = useState([]);
  const [page, setPage] = useState(0);
  const [query, setQuery] = useState("");
  useEffect(() => void load${Noun}s(page, query).then(setRows), [page, query]);
  return (
    <section id="${noun}s">
      <h2>${Noun}s by ${a}</h2>
      <input value={query} placeholder="Search ${noun}s" onChange={(event) => setQuery(event.target.value)} />
      <table><tbody>{rank${Noun}s(rows).map((row) => <${Noun}Row key={row.id} ${noun}={row} onPick={save${Noun}} />)}</tbody></table>
      <p>These ${noun}s come to {total${Noun}s(rows)}, before any ${b}.</p>
      <button disabled={page < 1} onClick={() => setPage(page - 1)}>Earlier ${noun}s</button>
    </section>
  );
}`,
  };
}

export const APP = {
  "index.html": '<div id="root"></div><script type="module" src="/src/main.jsx"></script>',
  "src/main.jsx": `import { createRoot } from "react-dom/client";
${NOUNS.map((Noun) => `import { ${Noun}Page } from "./${Noun.toLowerCase()}/${Noun}Page.jsx";`).join("\n")}
createRoot(document.getElementById("root")).render(<main>${NOUNS.map((Noun) => `<${Noun}Page />`).join("")}</main>);`,
  ...Object.assign({}, ...NOUNS.map(filesOf)),
};
