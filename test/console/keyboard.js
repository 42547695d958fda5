const MOST_TABS = 80;

/** Presses Tab until an element has the focus, and then the given keys. It fails if Tab never gets there. */
export async function reach(locator, ...keys) {
  const { keyboard } = locator.page();
  const element = await locator.elementHandle();
  for (let tabs = 0; !(await element.evaluate((each) => each === each.ownerDocument.activeElement)); tabs++) {
    if (tabs === MOST_TABS) throw new Error(`Tab never reaches ${locator}.`);
    const isBehind = await element.evaluate(
      (each) => each.compareDocumentPosition(each.ownerDocument.activeElement) === each.DOCUMENT_POSITION_FOLLOWING,
    );
    await keyboard.press(isBehind ? "Shift+Tab" : "Tab");
  }
  for (const key of keys) await keyboard.press(key);
}

export async function pickByKeys(page, label, typed, option) {
  await reach(page.getByRole("combobox", { name: label, exact: true }));
  await page.keyboard.type(typed);
  await page.getByRole("option", { name: option }).waitFor();
  await page.settled();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
}
