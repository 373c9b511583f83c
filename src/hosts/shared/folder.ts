// Where this host's files are. The build joins most of them into bundles in other folders, so none can go by its own URL.
import { noteSnanFolder } from "../../trace/model/owners.js";

/** The URL of `hosts/node/`. */
export const HOST_FOLDER: string = import.meta.url.replace(/^(.*)\/(?:hosts|cli)\/.*$/, "$1/hosts/node/");

/** The URL of `dist/`. */
export const SNAN_FOLDER: string = new URL("../../../", HOST_FOLDER).href;
noteSnanFolder(SNAN_FOLDER);
