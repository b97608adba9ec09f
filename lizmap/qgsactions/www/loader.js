// Loads the script of the qgs-actions server once Lizmap's map is ready. If that fails, the page stays as it is.
(() => {
  const address = new URL('../../action/assets/lizmap.js', document.currentScript.src);
  // Each version of Lizmap announces its readiness in another way, and may have done so before this script runs.
  const timer = setInterval(() => {
    if (!globalThis.lizMap?.mainLizmap?.action) return;
    clearInterval(timer);
    const script = document.createElement('script');
    script.src = address.href;
    script.addEventListener('error', () => console.warn(`qgs-actions: ${address} cannot be loaded.`));
    document.head.append(script);
  }, 100);
})();
