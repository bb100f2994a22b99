export { serve } from "../../scripts/server.js";
