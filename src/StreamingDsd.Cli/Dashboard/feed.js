import { find, KeyedList, setText } from "./dom.js";
import { counted, density } from "./format.js";

/** @import { News } from "./story.js" */

const entries = new KeyedList(find("#feed ol"), "#feed-entry", (/** @type {News} */ item) => item);

/** @param {News[]} news */
export function showFeed(news) {
  find("#feed .empty").hidden = news.length > 0;
  entries.show(news, (entry, item) => {
    const [name, what, when, size] = entry.children;
    entry.style.setProperty("--group", item.colour);
    entry.classList.toggle("gone", item.isGone);
    setText(name, `#${item.id}`);
    setText(what, item.isGone ? "disappeared" : "appeared");
    setText(when, item.when);
    setText(size, `density ${density(item.density)} · ${counted(item.vertices, "member")}`);
  });
}
