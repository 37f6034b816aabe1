// Runs requests on solver workers. A job has a worker to itself, so stopping the job ends the
// thread, and nothing that it said too late can be heard.

import { assetUrl } from "./assets";

/** From a worker: one reply, the end of the job with the bytes of memory held, or a crash. */
export type WorkerMessage = { reply: Uint8Array } | { done: number } | { crash: string };

// Wasm memory never shrinks, so a worker that has grown past this is not kept.
const MAX_IDLE_BYTES = 256 << 20;
const MAX_IDLE_WORKERS = 2;

const idle: Worker[] = [];
let program: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(assetUrl("solver_bg.wasm"));
  if (!response.ok) throw new Error(`it could not be loaded (HTTP ${response.status})`);
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** A thread takes long to start, so it does that while `module` is still being compiled. */
function spawn(module: Promise<WebAssembly.Module>): Worker {
  const worker = new Worker(assetUrl("solver.worker.js"), { type: "module" });
  module.then(
    (compiled) => worker.postMessage(compiled),
    () => discard(worker),
  );
  return worker;
}

function discard(worker: Worker): void {
  worker.terminate();
  if (idle.includes(worker)) idle.splice(idle.indexOf(worker), 1);
}

function keep(worker: Worker): void {
  worker.onmessage = null;
  worker.onerror = (event) => {
    event.preventDefault();
    discard(worker);
  };
  idle.push(worker);
}

// The first worker starts while the page's own program is still loading.
program = compile();
program.catch(() => (program = undefined));
keep(spawn(program));

/** One request. `onEnd` gets the reason if the worker crashed. After `stop`, neither is called. */
export class Job {
  private worker?: Worker;
  private over = false;

  constructor(
    request: Uint8Array,
    private readonly onReply: (reply: Uint8Array) => void,
    private readonly onEnd: (crash?: string) => void,
  ) {
    // The request is a view of the page's wasm memory, valid only during this call.
    this.start(request.slice()).catch((error: unknown) => {
      program = undefined;
      this.end(String(error));
    });
  }

  /** Ends the job at once. */
  stop(): void {
    this.over = true;
    this.worker?.terminate();
    this.worker = undefined;
  }

  private async start(request: Uint8Array): Promise<void> {
    const module = (program ??= compile());
    const worker = (this.worker = idle.pop() ?? spawn(module));
    worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => this.receive(worker, data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.end(event.message || "it could not be loaded");
    };
    await module;
    if (!this.over) worker.postMessage(request, [request.buffer]);
  }

  private receive(worker: Worker, message: WorkerMessage): void {
    if (this.over) return;
    if ("reply" in message) return this.onReply(message.reply);
    if ("crash" in message) return this.end(message.crash);
    if (message.done <= MAX_IDLE_BYTES && idle.length < MAX_IDLE_WORKERS) {
      keep(worker);
      this.worker = undefined;
    }
    this.end();
  }

  private end(crash?: string): void {
    if (this.over) return;
    this.stop();
    this.onEnd(crash);
  }
}
