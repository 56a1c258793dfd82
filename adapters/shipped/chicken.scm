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

;; A let of five or more variables has one frame for all returns into it (see known-faults/chicken-five-variables.scm).
(define (ls:let bindings body)
  (if (< (length bindings) 5)
      `(let ,bindings ,body)
      (ls:combination `((lambda ,(map car bindings) ,body) ,@(map cadr bindings)))))

(ls:serve)
