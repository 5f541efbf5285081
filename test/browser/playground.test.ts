// The playground, used as a person would use it. The parts are one test file, so that they share a browser.
import './playground/keeping-work';
import './playground/telling-the-truth';
import './playground/pointing';
import './playground/files';
import './playground/laws';
import './playground/links';
import './playground/race';
import './playground/sequences';
