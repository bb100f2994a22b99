/** The entry of variate.elements.js, which defines the elements that other pages embed. */

import "./ui/exercise-view.js";
import "./ui/lesson-view.js";
import "./ui/plot-view.js";
