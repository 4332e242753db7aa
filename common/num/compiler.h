/* Hints for compilers that take them. */
#ifndef IV_COMPILER_H
#define IV_COMPILER_H

#ifdef __GNUC__
/* Check a format against its arguments. */
#define PRINTF_LIKE(format_index, first_index)                                 \
	__attribute__((format(printf, format_index, first_index)))
#define NOT_INLINED __attribute__((noinline))
#define CALLS_INLINED __attribute__((flatten))
#else
#define PRINTF_LIKE(format_index, first_index)
#define NOT_INLINED
#define CALLS_INLINED
#endif

#endif
