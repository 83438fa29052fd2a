/* For systems with dlopen. It needs only libc, as the drop-in for FNA is built with it. */
#ifndef DX9SPV_TOOLS_OS_LOADED_LIBRARY_H
#define DX9SPV_TOOLS_OS_LOADED_LIBRARY_H

/* Cast it to the function's own type. */
typedef void any_function(void);

/* A function of a library that the process has loaded, even privately, or else of the program.
 * NULL if there is none; nothing is loaded. */
any_function *find_loaded_function(const char *library_name, const char *name);

#endif
