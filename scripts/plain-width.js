// Stands in for string-width within yargs, whose Unicode tables take longer to load than `value` takes to answer.
// Help text has no wide characters.
export default (text) => text.length;
