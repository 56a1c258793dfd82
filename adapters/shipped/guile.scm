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

;; Guile gives a variable of a let its location before the later values are known, so a second return into one
;; of those shares it (see known-faults/guile-let-location.scm). So all the values are named first.
(define (ls:let bindings body)
  (let ((names (map (lambda (binding) (gensym)) bindings)))
    `(let* ,(map list names (map cadr bindings))
       (let ,(map list (map car bindings) names) ,body))))

;; The compiler confuses the variables of a function that it inlines within itself (see
;; known-faults/guile-self-application.scm). That takes a function as an operand, so it sees only the builtins' operands.
(define (ls:hidden value) value)
(define (ls:operands parts)
  (if (and (symbol? (car parts)) (defined? (car parts)))
      (cdr parts)
      (map (lambda (operand) (if (or (symbol? operand) (pair? operand)) `(ls:hidden ,operand) operand)) (cdr parts))))

;; The compiler turns a call that it can inline into such a let (see known-faults/guile-inlined-call.scm).
(define (ls:combination parts)
  (cond ((not ls:compiles?) parts)
        ((> (length parts) 2)
         (let ((names (map (lambda (operand) (gensym)) (cdr parts))))
           `(let* ,(map list names (ls:operands parts)) (,(car parts) ,@names))))
        (else (cons (car parts) (ls:operands parts)))))

;; Scheme does not require an error for (* 1 'a), and Guile gives a. So each factor is checked first.
(define (ls:multiply . factors) (for-each zero? factors) (apply * factors))
(set! ls:renamed (cons '(* . ls:multiply) ls:renamed))

;; The compiler drops the operand of these three where their result is unused (see
;; known-faults/guile-dropped-operand.scm), so it is not told what they are.
(define ls:not not)
(define ls:null? null?)
(define ls:pair? pair?)
(when ls:compiles?
  (set! ls:renamed (append '((not . ls:not) (null? . ls:null?) (pair? . ls:pair?)) ls:renamed)))

(ls:serve)
