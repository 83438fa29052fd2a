/* Ends the process only at a moment when no thread has a temporary file. */
#ifndef DX9SPV_CLI_INTERRUPT_H
#define DX9SPV_CLI_INTERRUPT_H

/* Also turns a closed pipe and the file size limit from signals into failed writes. */
void catch_signals(void);

/* Between these two calls the end of the process waits. What they enclose must be brief, and must
 * not call exit_between_files. */
void postpone_exit(void);
void allow_exit(void);

_Noreturn void exit_between_files(int status);

#endif
