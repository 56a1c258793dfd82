(import (chicken io) (chicken condition))

(define (ls:evaluate expression) (eval expression))
(define (ls:guard thunk on-error) (handle-exceptions failure (on-error) (thunk)))
(define (ls:read-line) (read-line))
(define (ls:flush) (flush-output))

(load "server.scm")
(load "shift-by-callcc.scm")
(ls:serve)
