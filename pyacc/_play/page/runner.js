// Keeps the results in step with the panes. Only the latest state is ever worked on.
import { byId, notify } from "./dom.js";
import { showOutput, showRemark } from "./outcome.js";
import { Python, Stopped } from "./python.js";
import { MAX_STATE, sizeOf } from "./state.js";

const MAX_RUN_SECONDS = 10;
// After this long, an edit ends a run of the spec's code, which probably loops.
const PATIENCE_SECONDS = 2;

function save({ name, text }) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/x-python" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Runner {
  #python = new Python();
  #job = null;
  #isBusy = false;
  #wantsModule = false;

  // `page` has `views`, `showCheck` and `showFaults`.
  constructor(page) {
    this.page = page;
    byId("stop").onclick = () => this.#python.stop("Stopped.");
    byId("again").onclick = () => this.submit(this.#job.state, this.#job.trusted);
    byId("download").onclick = () => {
      this.#wantsModule = true;
      this.work();
    };
  }

  submit(state, trusted) {
    this.#job = { state: structuredClone(state), trusted, check: null, hasRun: false, failure: null };
    this.page.views.forget();
    byId("output").classList.add("stale");
    byId("again").hidden = true;
    if (sizeOf(state) > MAX_STATE)
      this.#fail(`The playground holds at most ${MAX_STATE.toLocaleString("en")} characters.`);
    this.work();
  }

  async work() {
    if (this.#isBusy) return;
    this.#isBusy = document.body.ariaBusy = true;
    const offer = setTimeout(() => (byId("stop").hidden = false), 700);
    for (let what; (what = this.#next()); ) {
      const job = this.#job;
      try {
        await this.#step(job, what);
      } catch (error) {
        if (job !== this.#job) continue;
        const lastLine = error.message.trim().split("\n").at(-1);
        this.#fail(error instanceof Stopped ? error.message : `Python has failed: ${lastLine}`);
        byId("again").hidden = false;
      }
    }
    clearTimeout(offer);
    byId("stop").hidden = true;
    byId("status").textContent = this.#job.check?.summary ?? "";
    this.#isBusy = document.body.ariaBusy = false;
  }

  #next() {
    const { check, hasRun, failure } = this.#job;
    if (failure) return this.#wantsModule && check ? "module" : null;
    if (!check) return "check";
    if (this.#wantsModule) return "module";
    return hasRun ? this.page.views.needed : "run";
  }

  async #step(job, what) {
    if (what === "module") this.#wantsModule = false;
    byId("status").textContent = "starting Python…";
    await this.#python.start();
    byId("status").textContent = "working…";
    const runsCode = what === "run" && job.trusted && job.check.has_module;
    const watch = runsCode && this.#watch(job);
    const { state, trusted } = job;
    const answer = await this.#python.ask({ what, state, trusted }).finally(() => clearInterval(watch));
    if (what === "module") return answer.failure ? notify(answer.failure) : save(answer);
    if (job !== this.#job) return;
    if (what !== "check" && what !== "run") return this.page.views.take(what, answer);
    if (answer.failure) return this.#fail(answer.failure);
    if (what === "check") {
      job.check = answer;
      byId("download").disabled = !answer.has_module;
      return this.page.showCheck(answer);
    }
    job.hasRun = true;
    showOutput(answer, runsCode && !job.check.ignores_actions, job.check.messages.some(({ severity }) => severity === "error"));
    this.page.showFaults(answer.faults);
    this.page.views.take("run", answer);
  }

  #watch(job) {
    let seconds = 0;
    return setInterval(() => {
      seconds += 1;
      if (seconds >= (job === this.#job ? MAX_RUN_SECONDS : PATIENCE_SECONDS))
        this.#python.stop(`Stopped after ${MAX_RUN_SECONDS} seconds. Does an action loop?`);
    }, 1000);
  }

  #fail(failure) {
    this.#job.failure = failure;
    showRemark(failure);
    for (const what of ["run", "report", "scanner"]) this.page.views.take(what, { failure });
  }
}
