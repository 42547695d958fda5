import { SearchField } from "../parts/SearchField.js";
import { useDetails } from "./places.js";

/** A search whose text lives in the view's address, under `name`. */
export function AddressSearch({ label, name = "search" }: { label: string; name?: string }) {
  const [details, change] = useDetails();
  return (
    <SearchField
      label={label}
      value={details[name]}
      onChange={(text) => {
        change({ [name]: text });
      }}
    />
  );
}
