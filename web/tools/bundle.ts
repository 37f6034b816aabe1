// Trunk runs this after it has built the two wasm programs. It adds the scripts and styles, and
// moves everything but the entry files into a folder named after its content, so that no cache
// can mix two releases.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { build, type BuildOptions, type Plugin } from "esbuild";

import { smallFonts } from "./fonts";
import { separateGraphviz } from "./graphviz";
import { licences } from "./licences";

const site = process.env.TRUNK_STAGING_DIR;
if (site === undefined) throw new Error("Trunk runs this script: use ./run build");
const release = process.env.TRUNK_PROFILE === "release";
const common: BuildOptions = {
  bundle: true,
  charset: "utf8",
  minify: release,
  target: "es2022",
  outdir: site,
};

// A worker fetches its imports through the page's thread, which is busy just when it starts.
const solverBindings = join(site, "solver.js");
const inlineSolverBindings: Plugin = {
  name: "solver-bindings",
  setup: (build) =>
    build.onResolve({ filter: /^\.\/solver\.js$/ }, () => ({ path: solverBindings })),
};

const workers = readdirSync("ts", { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".worker.ts"))
  .map((file) => join("ts", file));
const { metafile } = await build({
  ...common,
  metafile: true,
  entryPoints: ["ts/start.ts", "ts/page.ts", ...workers, "../static/styles/styles.css"],
  entryNames: "[name]",
  assetNames: "[name]",
  format: "esm",
  external: ["./fairgame-web.js"],
  loader: { ".woff2": "file" },
  plugins: [inlineSolverBindings, separateGraphviz(site), ...(release ? [smallFonts] : [])],
  nodePaths: ["node_modules"],
});

rmSync(solverBindings);

const assets = readdirSync(site).filter((file) => file !== "index.html");
const page = readFileSync(join(site, "index.html"), "utf8");
const hash = createHash("sha256").update(page);
for (const file of assets.sort()) hash.update(readFileSync(join(site, file)));
const folder = `assets-${hash.digest("hex").slice(0, 12)}`;
mkdirSync(join(site, folder));
for (const file of assets) renameSync(join(site, file), join(site, folder, file));
writeFileSync(join(site, "index.html"), page.replaceAll('"assets/', `"${folder}/`));

await build({
  ...common,
  entryPoints: ["ts/offline/service-worker.ts"],
  define: { RELEASE: JSON.stringify(folder), ASSETS: JSON.stringify(assets) },
});

if (release) writeFileSync(join(site, "licences.txt"), licences(Object.keys(metafile.inputs)));
