// The lists of files, findings and joints, and the names in them.

const byId = (id) => document.getElementById(id);

// One that is too long loses its start, since names differ at their ends.
const nameOf = (name, shown = name) =>
  Object.assign(element('span', 'name', element('bdi', '', shown)), { title: name });

// Without a namespace that most of them share, such as "mixamorig:".
function shortener(names) {
  const spaceOf = (name) => /^.*[:|](?=.)/.exec(name)?.[0] ?? '';
  const space = spaceOf(names[names.length >> 1] ?? '');
  const isShared = 2 * names.filter((name) => spaceOf(name) === space).length > names.length;
  return (name) => (isShared && spaceOf(name) === space ? name.slice(space.length) : name);
}

// A list that is one stop for Tab, and in which the arrows choose.
class Listbox {
  constructor(id, onChoose) {
    this.box = byId(id);
    this.onChoose = onChoose;
    this.fill([]);
    this.box.addEventListener('click', (event) => {
      this.choose([...this.box.children].indexOf(event.target.closest('[role=option]')), true);
    });
    this.box.addEventListener('keydown', (event) => {
      const last = this.items.length - 1;
      const to = {
        ArrowUp: this.index - 1,
        ArrowDown: this.index + 1,
        PageUp: this.index - 10,
        PageDown: this.index + 10,
        Home: 0,
        End: last,
        Enter: this.index,
      }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      this.choose(Math.max(Math.min(to, last), 0), event.key === 'Enter');
    });
  }

  fill(items, draw) {
    this.items = items;
    this.box.replaceChildren(
      ...items.map((item, index) => {
        const option = draw(item);
        option.id = `${this.box.id}-${index}`;
        option.setAttribute('role', 'option');
        return option;
      }),
    );
    this.box.hidden = items.length === 0;
    this.mark(-1);
  }

  // Shows an item as chosen, or with -1 none. Only the list scrolls, and not the page.
  mark(index) {
    const { box } = this;
    box.children[this.index]?.removeAttribute('aria-selected');
    box.removeAttribute('aria-activedescendant');
    this.index = index;
    const option = box.children[index];
    if (!option) return;
    option.setAttribute('aria-selected', true);
    box.setAttribute('aria-activedescendant', option.id);
    const lowest = option.offsetTop + option.offsetHeight - box.clientHeight;
    box.scrollTop = Math.min(Math.max(box.scrollTop, lowest), option.offsetTop);
  }

  // A reader who only passes an item with the arrows has not `settled` on it.
  choose(index, settled) {
    if (index < 0 || index >= this.items.length) return;
    this.mark(index);
    this.onChoose(this.items[index], settled);
  }
}
