export function Loading() {
  return (
    <div className="loading" role="status">
      <span className="spinner" />
      <span>
        Loading… <span className="overdue">This is slow. Wait a little longer, or load the page again.</span>
      </span>
    </div>
  );
}
