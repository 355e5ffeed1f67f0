import { html } from "#viewer/common/dom.js";
import { Playground } from "./playground.js";
import { readExamples } from "./scenario/examples.js";
import { loadBuild } from "./simulator/simulator.js";

loadBuild().then(
  (build) => new Playground(build, readExamples()).openAddress(),
  (error) => document.body.append(html("p", {}, `This browser cannot run the simulator: ${error}`)),
);
