// Only the part of esbuild that is used, so that it is no dependency.

export interface BuildOptions {
  readonly absWorkingDir?: string;
  readonly bundle?: boolean;
  readonly define?: Record<string, string>;
  readonly external?: readonly string[];
  readonly jsx?: string;
  readonly loader?: Record<string, string>;
  readonly minify?: boolean;
  readonly outdir?: string;
  readonly outfile?: string;
  readonly packages?: string;
  readonly platform?: string;
  readonly plugins?: readonly { name: string }[];
  readonly stdin?: object;
  inject?: string[];
  sourcemap?: boolean | string;
}

export interface Build {
  readonly initialOptions: BuildOptions;
  readonly esbuild: { build(options: object): Promise<{ outputFiles: { text: string }[] }> };
  onStart(start: () => object): void;
  onEnd(end: () => object): void;
  onResolve(options: { filter: RegExp }, resolve: (args: { path: string }) => object): void;
  onLoad(
    options: { filter: RegExp; namespace: string },
    load: (args: { path: string; with?: { type?: string } }) => Promise<object | undefined> | object,
  ): void;
}
