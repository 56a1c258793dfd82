(define (ls:evaluate expression) (eval expression))
(define (ls:guard thunk on-error) (with-exception-catcher (lambda (failure) (on-error)) thunk))
(define (ls:read-line) (read-line))
(define (ls:flush) (force-output))

(load "server.scm")
(load "shift-by-callcc.scm")
(ls:serve)
