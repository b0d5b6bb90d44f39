import { reasonOf, Failure } from '../errors';
import { move, undoMove } from './move';
import type { MoveStep, Scratch, SwapStep, Undone } from './steps';

/** Goes on after a move that fails, so that a parked file gets its name back if it can. */
async function undoMoves(moves: MoveStep[], scratch: Scratch, trusted: boolean): Promise<Undone> {
  const results: Undone[] = [];
  const failures: string[] = [];
  for (const step of [...moves].reverse()) {
    try {
      results.push(await undoMove(step, scratch, trusted));
    } catch (error) {
      // The parking name is free before and after a swap, so a move from it may leave no trace.
      // If its file is really gone, the move to it says so.
      if (step.path !== moves[0]?.to) failures.push(reasonOf(error));
    }
  }
  if (failures.length > 0) throw new Failure(failures.join('; '));
  return results.includes('restored') ? 'restored' : 'untouched';
}

export async function swap({ moves }: SwapStep, scratch: Scratch): Promise<void> {
  for (const [index, step] of moves.entries()) {
    try {
      await move(step, scratch);
    } catch (error) {
      await undoMoves(moves.slice(0, index), scratch, true);
      throw new Failure(`the names were not swapped: ${step.path}: ${reasonOf(error)}`);
    }
  }
}

export function undoSwap({ moves }: SwapStep, scratch: Scratch, trusted: boolean): Promise<Undone> {
  return undoMoves(moves, scratch, trusted);
}
