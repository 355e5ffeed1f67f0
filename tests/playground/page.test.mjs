// One file, so that all the tests share one browser.
import "./controls.mjs";
import "./diagnosis.mjs";
import "./files.mjs";
import "./lessons.mjs";
import "./links.mjs";
import "./screen.mjs";
