// Names the formats that snan does not read, so that none is taken for raw floats.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: signatures are bytes
import { constants, inflateSync } from "node:zlib";

export interface Sample {
  readonly name: string;
  readonly head: Buffer;
  readonly size: number | undefined;
  /** Bytes from anywhere in the file, where they can be had. */
  at(position: number, length: number): string | undefined;
}

type Test = (start: string, sample: Sample) => boolean;
/** A short signature, which floats may start with too, comes with a second test. */
type Format = [what: string, advice: string, signature: RegExp | Test, confirm?: Test];

const AS_NPY = "save the arrays as .npy or .npz";
const AS_TENSORS = "save the tensors as .safetensors";
const FROM_R = "from R, save the values with writeBin()";
const MATLAB4_HEADER_BYTES = 20;
const MATLAB4_WIDTHS = [8, 4, 4, 2, 2, 1];
const pipe = (tool: string): string => `unpack it into a pipe: ${tool} -dc FILE | snan scan -`;

/** A pipe's end is out of sight, and there a refusal is safer than a misreading. */
function endsWith(ending: string, { size, at }: Sample): boolean {
  return size === undefined || (at(size - ending.length, ending.length) ?? ending) === ending;
}

function isHdf5(_: string, { size, head, at }: Sample): boolean {
  // A user block of 512, 1024, 2048... bytes may come first.
  for (let offset = 0; offset < (size ?? head.length); offset = Math.max(512, 2 * offset))
    if (at(offset, 8) === "\x89HDF\r\n\x1a\n") return true;
  return false;
}

function isArrowStream(start: string, { head }: Sample): boolean {
  if (!start.startsWith("\xff\xff\xff\xff") || head.length < 16) return false;
  const [length, root] = [head.readUInt32LE(4), head.readUInt32LE(8)];
  return length % 8 === 0 && length < 2 ** 26 && root >= 4 && root < Math.min(length, 256);
}

function isPickle(start: string, sample: Sample): boolean {
  const opening = /^..(\x95.{5}\0\0\0[\x80-\x8f(-}]|[\]}]q\0|\(*c[\w.]+\n[\w.]+\n|\(*X..\0\0[ -~])/s;
  return (
    opening.test(start) ||
    (sample.size !== undefined && /^..[\x85-\x95(-}]/s.test(start) && endsWith(".", sample))
  );
}

function isTiff(start: string, { head, size = 2 ** 32 }: Sample): boolean {
  if (head.length < 8) return false;
  const directory = start[0] === "I" ? head.readUInt32LE(4) : head.readUInt32BE(4);
  return directory >= 8 && directory < size;
}

function isZlib(start: string, { head }: Sample): boolean {
  if (!/^x[\x01^\x9c\xda]/.test(start)) return false;
  try {
    const options = { finishFlush: constants.Z_SYNC_FLUSH };
    // Floats can pass for a few bytes of deflate, but hardly for a whole stream or a kilobyte of one.
    return inflateSync(head.subarray(0, 1024), head.length > 1024 ? options : {}).length > 0;
  } catch {
    return false;
  }
}

/** Version 4 has no signature. Each matrix starts with its type, rows, columns, complexity and name. */
function isMatlab4(head: Buffer, size: number | undefined, read: "readUInt32LE" | "readUInt32BE"): boolean {
  let position = 0;
  while (position + MATLAB4_HEADER_BYTES <= head.length) {
    const [type, rows, columns, isComplex, nameBytes] = [0, 4, 8, 12, 16].map((at) =>
      head[read](position + at),
    );
    // The digits are the machine, a zero, the precision, and whether it is full, text or sparse.
    const digits = /^[0-4]0([0-5])[0-2]$/.exec(String(type).padStart(4, "0"));
    const nameStart = position + MATLAB4_HEADER_BYTES;
    if (!digits || isComplex > 1 || Math.max(rows, columns) >= 2 ** 31 || nameStart + nameBytes > head.length)
      return false;
    const name = head.toString("latin1", nameStart, nameStart + nameBytes);
    const dataBytes = rows * columns * MATLAB4_WIDTHS[Number(digits[1])] * (isComplex + 1);
    position = nameStart + nameBytes + dataBytes;
    if (!/^[^\0-\x1f]+\0+$/.test(name)) return name === "\0" && dataBytes > 0 && position === size;
    // Zeros read as an empty matrix, so one of those proves nothing until the next is seen.
    if (dataBytes > 0) return true;
  }
  return position === size;
}

const FORMATS: readonly Format[] = [
  ["a MATLAB MAT-file", AS_NPY, /^MATLAB \d\.\d MAT-file/],
  [
    "a MATLAB MAT-file of version 4",
    AS_NPY,
    (_, { head, size }) => isMatlab4(head, size, "readUInt32LE") || isMatlab4(head, size, "readUInt32BE"),
  ],
  [
    "an HDF5 file (as NetCDF-4 and Keras .h5 files are)",
    AS_NPY,
    (start, sample) => start.startsWith("\x89HDF") || isHdf5(start, sample),
  ],
  ["an HDF4 file", AS_NPY, /^\x0e\x03\x13\x01/],
  [
    "a NetCDF file",
    AS_NPY,
    /^CDF[\x01\x02\x05]/,
    (start) => /^(CDF[\x01\x02].{4}|CDF\x05.{8})\0\0\0[\0\n]/s.test(start),
  ],
  [
    "a Parquet file",
    AS_NPY,
    /^PAR[1E]/,
    (start, sample) => /^.{4}\x15.\x15/s.test(start) || endsWith(start.slice(0, 4), sample),
  ],
  ["an Arrow (Feather) file", AS_NPY, /^ARROW1/],
  ["a Feather file", AS_NPY, /^FEA1/, (_, sample) => endsWith("FEA1", sample)],
  ["an Arrow stream", AS_NPY, isArrowStream],
  ["an ORC file", AS_NPY, /^ORC/, (_, { size, at }) => size !== undefined && at(size - 4, 3) === "ORC"],
  ["an Avro file", AS_NPY, /^Obj\x01.*avro\./s],
  ["a GGUF model", AS_TENSORS, /^GGUF/, (start) => /^GGUF([\x01-\x0f]\0\0\0|\0\0\0[\x01-\x0f])/.test(start)],
  ["a PyTorch checkpoint (a pickle)", AS_TENSORS, /^\x80[\x02-\x05](\x95.{8})?\x8a\nl\xfc\x9cF/s],
  ["a Python pickle", AS_NPY, (start, sample) => /^\x80[\x02-\x05]/.test(start) && isPickle(start, sample)],
  [
    "a Python pickle",
    AS_NPY,
    /^(\([dl]p\d\n|\(*c[a-z_][\w.]+\n\w+\n(p\d\n|q[\0\x01])|[\]}]q\0(\(?X..\0\0|\(?c[\w.]+\n|\(G))/s,
  ],
  [
    "an ONNX model",
    AS_TENSORS,
    (start, { name }) =>
      /^\x08[\x01-\x14]\x12[\x03-\x28][A-Za-z][\w. -]{2,39}[\x1a"(2:]/.test(start) ||
      (start[0] === "\x08" && /\.onnx(\.gz)?$/i.test(name)),
  ],
  ["a TensorFlow Lite model", AS_TENSORS, /^..\0\0TFL3/s],
  ["an R data file (.rds or .RData)", FROM_R, /^(RD[ABX][23]\n|X\n\0\0\0[\x02\x03]\0|B\n[\x02\x03]\0\0\0)/],
  ["a Stata file", AS_NPY, /^<stata_dta>/],
  ["an SPSS file", AS_NPY, /^\$FL[23]@\(#\)/],
  ["a SAS file", AS_NPY, /^\0{12}\xc2\xea\x81\x60/],
  ["an SQLite database", AS_NPY, /^SQLite format 3\0/],
  ["a FITS file", AS_NPY, /^SIMPLE {2}= /],
  ["a GRIB file", AS_NPY, /^GRIB...[\x01\x02]/s],
  ["a NIfTI image", AS_NPY, /^(.{344}n[+i]1\0|.{4}n[+i]2\0\r\n)/s],
  ["a DICOM image", AS_NPY, /^.{128}DICM\x02\0/s],
  ["an NRRD image", AS_NPY, /^NRRD000\d/],
  ["a TIFF image", AS_NPY, /^(II\*\0|MM\0\*)/, isTiff],
  ["a BigTIFF image", AS_NPY, /^(II\+\0\x08\0\0\0|MM\0\+\0\x08\0\0)/],
  ["an OpenEXR image", AS_NPY, /^v\/1\x01\x02.\0\0/s],
  ["a PNG image", AS_NPY, /^\x89PNG\r\n/],
  ["a JPEG image", AS_NPY, /^\xff\xd8\xff[\xe0\xe1]..(JFIF|Exif)/s],
  ["a WAV file", AS_NPY, /^(RIFF|RF64).{4}WAVE/s],
  ["a glTF model", AS_NPY, /^glTF[\x01\x02]\0\0\0/],
  ["a PLY model", AS_NPY, /^ply\r?\nformat /],
  ["a PDF document", AS_NPY, /^%PDF-\d/],
  ["a tar archive", "unpack it, and scan the files inside", /^.{257}ustar[\0 ]/s],
  ["a 7z archive", "unpack it first", /^7z\xbc\xaf'\x1c/],
  ["a RAR archive", "unpack it first", /^Rar!\x1a\x07/],
  ["compressed with xz", pipe("xz"), /^\xfd7zXZ\0/],
  ["compressed with zstd", pipe("zstd"), /^\x28\xb5\x2f\xfd/],
  ["compressed with bzip2", pipe("bzip2"), /^BZh[1-9]/, (start) => /^.{4}(1AY&SY|\x17rE8P)/s.test(start)],
  ["compressed with LZ4", pipe("lz4"), /^\x04"M\x18[@-\x7f]/],
  ["compressed with zlib, as joblib's files may be", AS_NPY, isZlib],
];

/** Says why the file is refused. Only one that could be read as raw floats gets the benefit of a doubt. */
export function foreignFormat(sample: Sample, couldBeRaw: boolean): string | undefined {
  const start = sample.head.toString("latin1", 0, 512);
  const found = FORMATS.find(([, , signature, confirm]) => {
    const matches = signature instanceof RegExp ? signature.test(start) : signature(start, sample);
    return (
      matches && (!confirm || confirm(start, sample) || (!couldBeRaw && !/^[ -~\t\r\n]{16}/.test(start)))
    );
  });
  return found && `it is ${found[0]}, which snan does not read; ${found[1]}`;
}
