export default ({ cachedFetch }) => cachedFetch("http://127.0.0.1:28461/word.json", { retries: 0 });
