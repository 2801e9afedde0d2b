import { useEffect } from "react";
import { useStored } from "@/ui/storage";

/** The page that a person is on, kept over a reload. `inHistory` lets Back and Forward turn it. */
export function usePlace(bookmark: string, inHistory: boolean): [number, (place: number) => void] {
  const [place, setPlace] = useStored(`place.${bookmark}`, 0);
  useEffect(() => {
    const follow = ({ state }: PopStateEvent) => {
      if (state?.bookmark === bookmark) setPlace(state.place);
    };
    window.addEventListener("popstate", follow);
    return () => window.removeEventListener("popstate", follow);
  }, [bookmark, setPlace]);

  function turnTo(next: number) {
    if (inHistory) {
      window.history.replaceState({ bookmark, place }, "");
      window.history.pushState({ bookmark, place: next }, "");
    }
    setPlace(next);
  }
  return [place, turnTo];
}
