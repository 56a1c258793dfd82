;; With the argument `compiled`, each program goes through Guile's optimising compiler and not its evaluator.
(use-modules (ice-9 control) (ice-9 rdelim) (system base compile))

(set-port-encoding! (current-input-port) "UTF-8")
(set-port-encoding! (current-output-port) "UTF-8")

(define ls:compiles? (member "compiled" (command-line)))

(define ls:evaluate
  (if ls:compiles?
      (lambda (expression) (compile expression #:env (current-module) #:warning-level 0))
      primitive-eval))

(define (ls:guard thunk on-error) (catch #t thunk (lambda failure (on-error))))
(define (ls:read-line) (read-line))
(define (ls:flush) (force-output))

;; These are inlined, so that the compiler sees the prompts.
(define-inlinable (ls:reset thunk) (reset (thunk)))
(define-inlinable (ls:shift receiver) (shift k (receiver (ls:unary k))))

(define (ls:call/cc receiver) (call/cc (lambda (k) (receiver (ls:unary k)))))
(define (ls:run thunk) (ls:reset thunk))

(define (ls:make-tag) (make-prompt-tag))
(define (ls:delimit tag thunk) (call-with-prompt tag thunk (lambda (k receiver) (receiver k))))
(define (ls:abort tag thunk) (abort-to-prompt tag (lambda (k) (thunk))))
(define (ls:capture tag receiver) ((abort-to-prompt tag receiver)))

(primitive-load "server.scm")
(primitive-load "tagged-prompts.scm")

;; Scheme does not require an error for (* 1 'a), and Guile gives a. So each factor is checked first, but not
;; for the compiler, which should see the product.
(define (ls:multiply . factors) (for-each zero? factors) (apply * factors))
(unless ls:compiles? (set! ls:renamed (cons '(* . ls:multiply) ls:renamed)))

(ls:serve)
