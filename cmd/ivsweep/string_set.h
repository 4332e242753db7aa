/* The strings of an array to scan, as typed: "2,5,9-12". */
#ifndef IV_STRING_SET_H
#define IV_STRING_SET_H

enum { STRING_MOST = 65535 };

/* 0 unless the list is well formed and rises from 1 or more. */
long string_set_count(const char *list);

/* The first string of a valid list above `after`, or 0 if there is none. */
long string_set_next(const char *list, long after);

long string_set_last(const char *list);

#endif
