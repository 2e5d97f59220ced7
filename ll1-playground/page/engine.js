
/**
 * @typedef {Record<string, string>} Fields
 * @typedef {{verdict: string, fine: boolean, messages: string, marks: Record<string, Mark[]>, errors?: string[],
 *            html: string, data: {steps?: Step[], reasons?: Reason[]}, file?: {text?: string, error?: string}}} Answer
 */

/** Runs the engine in a worker, one question at a time. A newer question replaces any that waits. */
class Engine {
  /** How long a question may keep a newer one waiting, in milliseconds. */
  static PATIENCE = 250;

  /** @type {?Worker} */
  #worker = null;
  /** @type {?{fields: ?Fields, then: (answer: any) => void}} */
  #running = null;
  /** @type {?{fields: ?Fields, then: (answer: any) => void}} */
  #waiting = null;
  #timer = 0;

  /** @param {WebAssembly.Module} module @param {(why: string) => void} failed */
  constructor(module, failed) {
    this.module = module;
    this.failed = failed;
    this.source = URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));
  }

  /** @param {(why: string) => void} failed */
  static async load(failed) {
    const text = atob(byId("engine").textContent ?? "");
    const packed = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    const bytes = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Engine(await WebAssembly.compile(await new Response(bytes).arrayBuffer()), failed);
  }

  /**
   * @param {?Fields} fields none to ask what greed costs
   * @param {(answer: any) => void} then is not called if a newer question has been asked
   */
  ask(fields, then) {
    this.#waiting = { fields, then };
    if (!this.#running) return this.#next();
    // A download is worth waiting for. The search for what greed costs is not.
    if (!this.#running.fields) return this.#restart();
    if (!this.#running.fields.download) this.#timer ||= setTimeout(() => this.#restart(), Engine.PATIENCE);
  }

  #restart() {
    this.#worker?.terminate();
    this.#worker = null;
    this.#next();
  }

  #next() {
    clearTimeout(this.#timer);
    [this.#running, this.#waiting, this.#timer] = [this.#waiting, null, 0];
    if (this.#running) (this.#worker ??= this.#start()).postMessage({ fields: this.#running.fields });
  }

  #start() {
    const worker = new Worker(this.source);
    worker.onmessage = ({ data }) => {
      if (worker !== this.#worker) return;
      const [done, isLatest] = [this.#running, !this.#waiting];
      this.#next();
      if (isLatest || data.file) done?.then(data);
    };
    worker.onerror = ({ message }) => {
      if (worker !== this.#worker) return;
      if (!this.#waiting) this.failed(message);
      this.#restart();
    };
    worker.postMessage({ module: this.module });
    return worker;
  }
}
