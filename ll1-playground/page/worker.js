
// The worker. `wasm_bindgen` comes from the code above, which is generated.

/** @type {{answer(fields: string): string, greed(): string | undefined}} */
let engine;

/** @param {MessageEvent<{module?: WebAssembly.Module, fields?: Record<string, string>}>} event */
onmessage = ({ data: { module, fields } }) => {
  if (module) {
    wasm_bindgen.initSync({ module });
    engine = new wasm_bindgen.Engine();
  } else {
    postMessage(fields ? JSON.parse(engine.answer(JSON.stringify(fields))) : { greed: engine.greed() ?? "" });
  }
};
