// Works out what a file holds, or says why it cannot be scanned.
import { UsageError } from "../usage.js";
import { dataBytesOf, type ElementType, isNpy, type Layout, readNpyHeader, WIDTH } from "./npy.js";

const SAMPLE_BYTES = 4096;

/** Signatures long enough that raw floats are unlikely to start with them. */
const CONTAINERS: readonly [signature: string, advice: string][] = [
  ["PK\x03\x04", "it is a zip archive, such as an .npz; unzip it, and scan the .npy files inside"],
  [
    "\x1f\x8b\x08\x00",
    "it is compressed with gzip, as R's .rds files are; from R, save the values with writeBin()",
  ],
  ["\x1f\x8b\x08\x08", "it is compressed with gzip; unpack it first"],
  ["\x89HDF", "it is an HDF5 file; save the dataset as .npy"],
];

function looksLikeText(head: Buffer): boolean {
  const sample = Buffer.from(head.subarray(0, Math.min(SAMPLE_BYTES, head.length & ~1)));
  const readings = [
    sample.toString("latin1"),
    sample.toString("utf16le"),
    sample.swap16().toString("utf16le"),
  ];
  return readings.some((reading) => {
    const text = reading.replace(/^(\ufeff|\xef\xbb\xbf)/, "");
    const plain = text.replace(/[^ -~\t\r\n]/g, "");
    const hasControls = [...text].some((character) => character < " " && !"\t\r\n\x1a".includes(character));
    return /[\r\n,; ]/.test(plain) && !hasControls && plain.length >= 0.85 * text.length;
  });
}

function npyLayout(head: Buffer, size: number, type: ElementType | undefined): Layout {
  const layout = readNpyHeader(head);
  if (type && type !== layout.type)
    throw new UsageError(`it is a .npy file of ${layout.type}, not ${type}; leave out --type`);
  const [needed, present] = [dataBytesOf(layout), size - layout.dataOffset];
  if (present < needed)
    throw new UsageError(`it is truncated: its shape needs ${needed} bytes of data, and it has ${present}`);
  return layout;
}

/** A raw file's type is the one given, or else its ledger's. */
export function identify(
  head: Buffer,
  size: number,
  given: ElementType | undefined,
  ledgers?: ElementType,
): Layout {
  if (size === 0) throw new UsageError("it is empty");
  if (isNpy(head)) return npyLayout(head, size, given);
  const advice = CONTAINERS.find(
    ([signature]) => head.toString("latin1", 0, signature.length) === signature,
  )?.[1];
  if (advice) throw new UsageError(advice);
  if (looksLikeText(head))
    throw new UsageError(
      "it is a text file, and text keeps no NaN payloads; save the values as .npy or raw binary",
    );
  const type = given ?? ledgers;
  if (!type)
    throw new UsageError(
      "it is not a .npy file; if it holds raw little-endian floats, pass --type f64 or --type f32",
    );
  if (size % WIDTH[type] !== 0) {
    throw new UsageError(
      `it is truncated, or not ${type}: its ${size} bytes are not a multiple of ${WIDTH[type]}`,
    );
  }
  return { type, isBigEndian: false, isFortranOrder: false, shape: [size / WIDTH[type]], dataOffset: 0 };
}
