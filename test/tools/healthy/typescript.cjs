const ts = require("typescript");

const source = `enum Flag { A = 1 << 2, B = A | 1, "1e3" = 4 }
  interface Row { 0: string; name: string; [key: number]: string }
  type Keys = { [Key in keyof Row as \`get\${Key & string}\`]: Row[Key] };
  export async function total(rows: Row[], pair: [number, string], keys: Keys) {
    for (const row of rows) console.log(row.name, row[0], pair["1"], keys.getname, 0x10 / 1_000, Flag.B);
    const wrong: number = rows[0].name;
    return wrong;
  }`;
const options = {
  strict: true,
  target: ts.ScriptTarget.ES2017,
  lib: ["lib.es2017.d.ts"],
  types: [],
  declaration: true,
  sourceMap: true,
};
const host = ts.createCompilerHost(options);
const { readFile } = host;
host.readFile = (file) => (file === "a.ts" ? source : readFile(file));
host.writeFile = (file, text) => console.log(file, text);
const program = ts.createProgram(["a.ts"], options, host);
console.log(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host));
program.emit();
