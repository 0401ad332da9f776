import type { LeaderboardRow } from '../result.ts';
import type { Member } from '../scoring.ts';
import type { Standings } from '../training/choice.ts';
import { measure } from './measure.ts';

const MAX_LEADERBOARD = 25;

export function leaderboardOf(
  { ranked, failed, truth }: Standings,
  members: Member[],
  allRows?: number,
): LeaderboardRow[] {
  const scored = ranked.flatMap(({ learner, settings, index, predictions }, place) => {
    const leads = ranked.findIndex((other) => other.learner === learner) === place;
    const weight = members.find((member) => member.index === index)?.weight;
    if (place >= MAX_LEADERBOARD && !leads && !weight && index !== allRows) return [];
    return [
      {
        model: learner,
        settings,
        validation: measure({ ...truth, predictions }),
        ...(index === allRows && { all_rows: true as const }),
        ...(weight && { weight }),
      },
    ];
  });
  return [
    ...scored,
    ...failed.slice(0, MAX_LEADERBOARD).map(({ learner, settings, error }) => ({ model: learner, settings, error })),
  ];
}

export function blendNote(members: Member[]): string[] {
  if (members.length < 2) return [];
  const parts = [...new Set(members.map(({ learner }) => learner))].map((learner) => {
    const own = members.filter((member) => member.learner === learner);
    const share = Math.round(100 * own.reduce((sum, { weight }) => sum + weight, 0));
    return `${own.length > 1 ? `${own.length} kinds of ` : ''}${learner} (${share}%)`;
  });
  const list = [parts.slice(0, -1).join(', '), parts.at(-1)].filter(Boolean).join(' and ');
  return [`Predictions are an average of ${list}, which did better than any one of them.`];
}

/** The leaderboard alone would hide that a whole kind of model, perhaps the one asked for, had no part. */
export function failureNotes({ ranked, failed }: Standings): string[] {
  const lost = failed.filter(({ learner }) => !ranked.some((each) => each.learner === learner));
  const reasons = new Map(lost.map(({ learner, error }) => [learner, error]));
  return [...reasons].map(([learner, error]) => `${learner} could not be used: ${error}`);
}
