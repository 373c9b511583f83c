// Runs a unit's line program, which says where in the source each address is.
import { type Cursor, Damaged } from "./cursor.js";
import { type Encoding, readValue, type Sections, textOf } from "./forms.js";
import { isLive } from "./unit.js";

/** A line or a column of 0 is unknown. */
export interface Row {
  readonly address: number;
  readonly file: number;
  readonly line: number;
  readonly column: number;
}

export interface LineTable {
  pathOf(file: number): string | undefined;
  /** The row that covers an address. Where that has no line, the nearest before it from `floor` on that has. */
  rowAt(address: number, floor: number): { row: Row; isNear: boolean } | undefined;
}

interface FileEntry {
  path: string;
  folder: number;
}

const Content = { path: 1, folder: 2 };
const Opcode = { extended: 0, copy: 1, advance: 2, line: 3, file: 4, column: 5, constant: 8, fixed: 9 };
const Extended = { endSequence: 1, address: 2 };
const MAX_PATH = 4096;

function joined(folder: string, path: string): string {
  if (!path) return folder;
  const whole = !folder || /^([\\/]|\w+:[\\/])/.test(path) ? path : `${folder.replace(/\/$/, "")}/${path}`;
  const parts: string[] = [];
  for (const part of whole.split("/")) {
    if (part === ".." && parts.at(-1) && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

function readEntries(header: Cursor, encoding: Encoding, sections: Sections): FileEntry[] {
  const fields = Array.from({ length: header.byte() }, () => [header.unsigned(), header.unsigned()]);
  const entries: FileEntry[] = [];
  const count = header.unsigned();
  if (count > header.end - header.position) throw new Damaged("it lists more files than it holds");
  while (entries.length < count) {
    const entry = { path: "", folder: 0 };
    header.spend(1);
    for (const [content, form] of fields) {
      const value = readValue(header, form, encoding);
      if (content === Content.path) entry.path = textOf(value, header, sections) ?? "";
      if (content === Content.folder) entry.folder = value.number;
    }
    entries.push(entry);
  }
  return entries;
}

/** Before version 5, both lists count from 1. */
function readOldEntries(header: Cursor, areFiles: boolean): FileEntry[] {
  const entries = [{ path: "", folder: 0 }];
  for (let path = header.text(); path; path = header.text()) {
    const [folder] = areFiles ? [header.unsigned(), header.unsigned(), header.unsigned()] : [0];
    entries.push({ path, folder });
  }
  return entries;
}

interface Machine {
  readonly stride: number;
  readonly lineBase: number;
  readonly lineRange: number;
  /** For each standard opcode, from 1. */
  readonly operandCounts: readonly number[];
}

function readMachine(header: Cursor, version: number): Machine {
  const stride = header.byte();
  header.skip(version >= 4 ? 2 : 1);
  const [lineBase, lineRange] = [(header.byte() << 24) >> 24, header.byte()];
  if (lineRange === 0) throw new Damaged("its line range is 0");
  const operandCounts = Array.from({ length: header.byte() - 1 }, () => header.byte());
  return { stride, lineBase, lineRange, operandCounts };
}

/** Each sequence rises by address, and its last row only marks its end. */
function run(program: Cursor, { stride, lineBase, lineRange, operandCounts }: Machine): Row[][] {
  const sequences: Row[][] = [];
  const firstSpecial = operandCounts.length + 1;
  const advanceOf = (opcode: number): number => stride * Math.floor((opcode - firstSpecial) / lineRange);
  let rows: Row[] = [];
  let [address, file, line, column] = [0, 1, 1, 0];
  const emit = (): number => rows.push({ address, file, line, column });
  while (!program.isDone) {
    const opcode = program.byte();
    if (opcode >= firstSpecial) {
      address += advanceOf(opcode);
      line += lineBase + ((opcode - firstSpecial) % lineRange);
      emit();
    } else if (opcode === Opcode.extended) {
      const operands = program.take(program.unsigned());
      const extended = operands.byte();
      if (extended === Extended.address)
        address = operands.fixed(Math.min(8, operands.end - operands.position));
      if (extended !== Extended.endSequence) continue;
      emit();
      if (isLive(rows[0].address)) sequences.push(rows);
      [rows, address, file, line, column] = [[], 0, 1, 1, 0];
    } else if (opcode === Opcode.copy) emit();
    else if (opcode === Opcode.advance) address += stride * program.unsigned();
    else if (opcode === Opcode.line) line += program.signed();
    else if (opcode === Opcode.file) file = program.unsigned();
    else if (opcode === Opcode.column) column = program.unsigned();
    else if (opcode === Opcode.constant) address += advanceOf(255);
    else if (opcode === Opcode.fixed) address += program.fixed(2);
    else for (let i = 0; i < operandCounts[opcode - 1]; i++) program.unsigned();
  }
  return sequences;
}

export function readLineTable(sections: Sections, offset: number, unitFolder: string): LineTable {
  const program = sections("line", offset).sized();
  const version = program.fixed(2);
  if (version < 2 || version > 5) throw new Damaged("its version is unknown");
  const [addressSize] = version === 5 ? [program.byte(), program.byte()] : [4];
  const header = program.take(program.fixed(4));
  const machine = readMachine(header, version);
  const [folders, files] = [false, true].map((areFiles) =>
    version === 5
      ? readEntries(header, { version, addressSize }, sections)
      : readOldEntries(header, areFiles),
  );
  const sequences = run(program, machine);
  return {
    pathOf(index) {
      const file = files[index];
      const folder = file && folders[file.folder]?.path;
      if (!file?.path || folder === undefined) return undefined;
      if (unitFolder.length + folder.length + file.path.length > MAX_PATH) return undefined;
      // In version 5, the first folder is the unit's own.
      return joined(version === 5 && file.folder === 0 ? folder : joined(unitFolder, folder), file.path);
    },
    rowAt(address, floor) {
      const rows = sequences.find(
        (all) => all[0].address <= address && address < all[all.length - 1].address,
      );
      const exact = rows?.findLast((row) => row.address <= address);
      if (!exact || exact.line > 0) return exact && { row: exact, isNear: false };
      const near = rows?.findLast(
        (row) => row.address <= address && row.address >= floor && row.line > 0 && row.file === exact.file,
      );
      return { row: near ?? exact, isNear: near !== undefined };
    },
  };
}
