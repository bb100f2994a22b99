import { chromium } from "playwright-core";
import { findChromium } from "../../scripts/browsers.js";

export const launchChromium = (options = {}) => chromium.launch({ ...findChromium(), ...options });
