(import (chicken io) (chicken condition))

(define (ls:evaluate expression) (eval expression))
(define (ls:guard thunk on-error) (handle-exceptions failure (on-error) (thunk)))
(define (ls:read-line) (read-line))
(define (ls:flush) (flush-output))

(load "server.scm")
(load "shift-by-callcc.scm")

;; The interpreter collects five or more operands in a list that a second return corrupts (see
;; known-faults/chicken-five-operands.scm), so those are evaluated before the call.
(define (ls:combination parts)
  (if (< (length parts) 6)
      parts
      (let ((names (map (lambda (part) (gensym)) parts)))
        `(let* ,(map list names parts) ,names))))

(ls:serve)
