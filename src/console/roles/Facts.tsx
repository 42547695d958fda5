import { Card } from "../parts/Card.js";

/** Those that are empty are left out. */
export function Facts({ title, facts }: { title: string; facts: Record<string, string | null> }) {
  return (
    <Card title={title}>
      <dl className="terms padded">
        {Object.entries(facts).map(
          ([name, value]) =>
            value && (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
    </Card>
  );
}
