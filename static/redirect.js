// Sends the reader of a page that has moved to its new address. The page does that by itself too,
// but only a script can take the anchor along.
(() => {
  const link = document.querySelector("link[rel=canonical]");
  if (link instanceof HTMLLinkElement) location.replace(link.href + location.search + location.hash);
})();
