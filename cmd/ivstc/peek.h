/* A look at standard input that takes nothing from it. */
#ifndef IVSTC_PEEK_H
#define IVSTC_PEEK_H

enum { PEEK_SIZE = 4096 };

/* The first line, or as much as fits; "" if it cannot be had. A pipe cannot be
 * rewound, so it is replaced by one that a thread fills with the same bytes. */
void peek_first_line(char line[PEEK_SIZE]);

#endif
