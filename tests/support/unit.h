/* cmocka, after the headers that it needs. */
#ifndef DX9SPV_TESTS_SUPPORT_UNIT_H
#define DX9SPV_TESTS_SUPPORT_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#endif
