// Small builders for the page's elements.
//
// Strings always become text nodes, so nothing in a program is read as HTML.

/** The content of an element. Null is left out, which suits optional parts. */
export type Child = Node | string | null;

/** Makes an element. `className` may be empty, or hold several names. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.className = className;
  setChildren(node, ...children);
  return node;
}

/** Replaces everything inside an element. */
export function setChildren(node: HTMLElement, ...children: Child[]): void {
  const present = children.filter((child): child is Node | string => Boolean(child));
  node.replaceChildren(...present);
}

/** A section's title, if it is more than a fixed text. `key` names the section. */
export interface Title {
  key: string;
  content: Child[];
}

/** The keys of the sections that the user has folded. They outlive a redraw. */
const foldedSections = new Set<string>();

/** Makes a section, which its title folds. `aside` goes at the right of that. */
export function section(
  title: string | Title,
  aside: Child,
  ...content: Child[]
): HTMLElement {
  const { key, content: words } =
    typeof title === "string" ? { key: title, content: [title] } : title;
  const fold = button({
    className: "fold",
    text: "",
    label: `Fold or unfold ${key}`,
    onClick() {
      if (!foldedSections.delete(key)) {
        foldedSections.add(key);
      }
      update();
    },
  });
  // A heading takes its name from its content, which the label would replace.
  fold.ariaLabel = null;
  setChildren(fold, ...words);
  const body = element("div", "", ...content);

  function update(): void {
    body.hidden = foldedSections.has(key);
    fold.ariaExpanded = String(!body.hidden);
  }

  update();
  const header = element("header", "", element("h2", "", fold), aside);
  return element("section", "", header, body);
}

/** Makes a frame that scrolls. A redraw scrolls the next with its `key` as far. */
export function scroller(key: string, className: string, content: Child): HTMLElement {
  const node = element("div", `scroller ${className}`, content);
  node.dataset.scrolls = key;
  return node;
}

/** Makes a stretch of text in a muted colour. */
export function faint(text: string): HTMLElement {
  return element("span", "faint", text);
}

export interface ButtonOptions {
  className: string;
  text: string;
  /** The tooltip, which screen readers also use, and `keepingPlace` searches for. */
  label: string;
  onClick: () => void;
}

export function button({
  className,
  text,
  label,
  onClick,
}: ButtonOptions): HTMLButtonElement {
  const node = element("button", className, text);
  node.title = label;
  node.ariaLabel = label;
  node.addEventListener("click", (event) => {
    // The button may be in a row that does something else when clicked.
    event.stopPropagation();
    onClick();
  });
  return node;
}

type Arrow = Pick<ButtonOptions, "label" | "onClick">;

/** Makes `‹ 2 of 3 ›`, whose arrows select a neighbour. */
export function stepper(position: string, previous: Arrow, next: Arrow): HTMLElement {
  const left = button({ className: "icon", text: "‹", ...previous });
  const right = button({ className: "icon", text: "›", ...next });
  return element("span", "stepper", left, position, right);
}

/** Makes a box to type in, which shows its label while it is empty. */
export function input(label: string): HTMLInputElement {
  const node = element("input", "");
  node.placeholder = label;
  node.ariaLabel = label;
  node.spellcheck = false;
  return node;
}
