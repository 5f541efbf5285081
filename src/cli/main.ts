#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { ShockfrontError } from '../core/errors';
import { addBatchCommand } from './batch';
import { addBenchCommand } from './bench';
import { addConvergeCommand } from './converge';
import { addPlayCommand } from './play';
import { addRiemannCommand } from './riemann';
import { addSolveCommand } from './solve';
import { addStabilityCommand } from './stability';
import { printError, say } from './terminal';
import { BAD_INPUT } from './usage';
import { addVerifyCommand } from './verify';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has closed the pipe: it has all that it wants.
  if (error.code === 'EPIPE') process.exit();
  say(`cannot write to standard output (${error.message}).`);
  process.exit(BAD_INPUT);
});

const program = new Command('shockfront')
  .description('Solves scalar conservation laws, u_t + f(u)_x = 0, with sharp shocks and a stated error.')
  .version(version)
  .exitOverride()
  .configureOutput({
    writeErr: printError,
    outputError: (message, write) => write(message.replace(/^error:/, 'shockfront:')),
  });
addSolveCommand(program);
addRiemannCommand(program);
addVerifyCommand(program);
addConvergeCommand(program);
addStabilityCommand(program);
addBatchCommand(program);
addBenchCommand(program);
addPlayCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof ShockfrontError) say(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
}
