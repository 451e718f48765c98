/** The members of the top groups whose ids contain some text, in any case. */
export class Search {
  /** @param {string} text */
  constructor(text) {
    this.text = text.trim();
    this.lowered = this.text.toLowerCase();
  }

  get isActive() {
    return this.text !== "";
  }

  /** An id that equals the text comes first. @param {Group} group */
  matchesIn({ members }) {
    const matches = this.isActive ? members.filter(member => member.toLowerCase().includes(this.lowered)) : [];
    return matches.sort((a, b) => Number(b === this.text) - Number(a === this.text));
  }

  /** The groups that have a match, by rank, but the home of an equal id first. @param {Iterable<Group>} groups */
  hitsAmong(groups) {
    return [...groups]
      .map(group => ({ group, matches: this.matchesIn(group) }))
      .filter(hit => hit.matches.length > 0)
      .sort((a, b) => Number(b.matches[0] === this.text) - Number(a.matches[0] === this.text));
  }
}
