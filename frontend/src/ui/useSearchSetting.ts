import { useSearchParams } from "react-router";

/** A setting kept in the address, so that a reload or a shared link shows the same view. */
export function useSearchSetting(name: string): [string | null, (value: string | null) => void] {
  const [search, setSearch] = useSearchParams();
  function set(value: string | null) {
    // From the address itself, since two settings may change before the next render.
    const next = new URLSearchParams(window.location.search);
    if (value === null) next.delete(name);
    else next.set(name, value);
    setSearch(next, { replace: true, preventScrollReset: true, flushSync: true });
  }
  return [search.get(name), set];
}
