#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { ShockfrontError } from '../core/errors';
import { addRiemannCommand } from './riemann';
import { addSolveCommand } from './solve';

const BAD_INPUT = 2;

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has closed the pipe: it has all that it wants.
  if (error.code === 'EPIPE') process.exit(0);
  process.stderr.write(`shockfront: cannot write to standard output (${error.message}).\n`);
  process.exit(BAD_INPUT);
});

const program = new Command('shockfront')
  .description('Solves scalar conservation laws, u_t + f(u)_x = 0, without time marching.')
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (message, write) => write(message.replace(/^error:/, 'shockfront:')) });
addSolveCommand(program);
addRiemannCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof ShockfrontError) process.stderr.write(`shockfront: ${error.message}\n`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
}
