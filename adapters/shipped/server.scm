;; The part of a server that all the shipped adapters share: it reads a program from each line, turns its control
;; forms into calls, and answers with a line of JSON. A system's own file supplies:
;;
;;   (ls:evaluate expression)     its eval
;;   (ls:guard thunk on-error)    the thunk's value, or that of (on-error) if it fails
;;   (ls:run thunk)               runs a program inside its implicit delimiter
;;   (ls:read-line) (ls:flush)
;;   ls:reset, ls:shift and the other operators that ls:rewrite names, for the dialects that it lists
;;
;; Values are printed here and not by the system, so that only their meaning is under test.

(define ls:void-value (when #f #f))
(define (ls:void . ignored) ls:void-value)
(define (ls:add1 n) (+ n 1))
(define (ls:sub1 n) (- n 1))
(define (ls:number->string n) (number->string n))

;; A continuation takes one value, or none for void. Scheme's own take any number.
(define (ls:unary k)
  (lambda arguments
    (cond ((null? arguments) (k ls:void-value))
          ((null? (cdr arguments)) (k (car arguments)))
          (else (error "a continuation takes one argument" 'arity)))))

;;; Prompts and subcontinuations. Programs have no vectors, so a vector is always one of these.

(define (ls:opaque kind . parts) (list->vector (cons kind parts)))

(define (ls:part kind value index)
  (if (and (vector? value) (eq? (vector-ref value 0) kind))
      (vector-ref value index)
      (error "a value of the wrong kind" kind)))

;;; Printing

(define (ls:put-escaped text port json?)
  (define (put-code prefix code)
    (display prefix port)
    (display (string-ref "0123456789ABCDEF" (quotient code 16)) port)
    (display (string-ref "0123456789ABCDEF" (remainder code 16)) port))
  (display "\"" port)
  (for-each
   (lambda (character)
     (let* ((code (char->integer character))
            (letter (assv code '((7 . "a") (8 . "b") (9 . "t") (10 . "n") (11 . "v") (12 . "f") (13 . "r") (27 . "e")))))
       (cond ((memv code '(34 92)) (display "\\" port) (display character port))
             ((and letter (not json?)) (display "\\" port) (display (cdr letter) port))
             ((or (< code 32) (= code 127)) (put-code "\\u00" code))
             (else (display character port)))))
   (string->list text))
  (display "\"" port))

(define (ls:put value port write?)
  (cond ((pair? value)
         (let loop ((rest value) (before "("))
           (cond ((pair? rest) (display before port) (ls:put (car rest) port write?) (loop (cdr rest) " "))
                 ((not (null? rest)) (display " . " port) (ls:put rest port write?))))
         (display ")" port))
        ((and write? (string? value)) (ls:put-escaped value port #f))
        ((symbol? value) (display (symbol->string value) port))
        ((procedure? value) (display "#<procedure>" port))
        ((eq? value ls:void-value) (display "#<void>" port))
        ((vector? value) (display (if (eq? (vector-ref value 0) 'prompt) "#<prompt>" "#<subcont>") port))
        (else (display value port))))

(define (ls:printed value write?)
  (let ((port (open-output-string)))
    (ls:put value port write?)
    (get-output-string port)))

;; What the program has displayed, last piece first.
(define ls:output '())
(define (ls:display value) (set! ls:output (cons (ls:printed value #f) ls:output)) ls:void-value)
(define (ls:newline) (ls:display "\n"))

;;; From the source language to Scheme. No variable of a program is named like a keyword or a builtin.

(define ls:renamed
  '((void . ls:void) (add1 . ls:add1) (sub1 . ls:sub1) (number->string . ls:number->string)
    (display . ls:display) (newline . ls:newline) (call/cc . ls:call/cc) (new-prompt . ls:new-prompt)
    (abort-to . ls:abort-to) (take-subcont . ls:take-subcont)))

;; A system's file may define this again.
(define (ls:letrec* bindings body) `(letrec* ,bindings ,@body))

(define (ls:definition? form) (and (pair? form) (eq? (car form) 'define)))

;; Scheme wants a body's definitions first, and the source language has them anywhere.
(define (ls:rewrite-body forms)
  (define (defines? forms) (and (pair? forms) (or (ls:definition? (car forms)) (defines? (cdr forms)))))
  (define (binding form count)
    (cond ((not (ls:definition? form))
           (list (string->symbol (string-append "ls:unused" (number->string count))) (ls:rewrite form)))
          ((pair? (cadr form)) (list (caadr form) (ls:rewrite `(lambda ,(cdadr form) ,@(cddr form)))))
          (else (list (cadr form) (ls:rewrite (caddr form))))))
  (let loop ((rest forms) (bindings '()) (count 0))
    (cond ((defines? rest) (loop (cdr rest) (cons (binding (car rest) count) bindings) (+ count 1)))
          ((null? bindings) `(let () ,@(map ls:rewrite rest)))
          (else (ls:letrec* (reverse bindings) (map ls:rewrite rest))))))

(define (ls:rewrite form)
  (define (thunk body) `(lambda () ,(ls:rewrite-body body)))
  (define (receiver k-and-body) `(lambda (,(car k-and-body)) ,(ls:rewrite-body (cdr k-and-body))))
  (define (bindings pairs) (map (lambda (pair) (list (car pair) (ls:rewrite (cadr pair)))) pairs))
  (define (own name) (string->symbol (string-append "ls:" (symbol->string name))))
  (cond
    ((assq form ls:renamed) => cdr)
    ((not (pair? form)) form)
    (else
     (let ((head (car form)) (rest (cdr form)))
       (case head
         ((quote) form)
         ((lambda) `(lambda ,(car rest) ,(ls:rewrite-body (cdr rest))))
         ((letrec) (ls:letrec* (bindings (car rest)) (list (ls:rewrite-body (cdr rest)))))
         ((let*) `(let* ,(bindings (car rest)) ,(ls:rewrite-body (cdr rest))))
         ((let)
          (if (symbol? (car rest))
              (ls:rewrite `((letrec ((,(car rest) (lambda ,(map car (cadr rest)) ,@(cddr rest)))) ,(car rest))
                            ,@(map cadr (cadr rest))))
              `(let ,(bindings (car rest)) ,(ls:rewrite-body (cdr rest)))))
         ((begin and or) `(,head ,@(map ls:rewrite rest)))
         ((when) `(if ,(ls:rewrite (car rest)) ,(ls:rewrite-body (cdr rest)) ls:void-value))
         ((unless) `(if ,(ls:rewrite (car rest)) ls:void-value ,(ls:rewrite-body (cdr rest))))
         ((if) `(if ,@(map ls:rewrite rest) ,@(if (null? (cddr rest)) '(ls:void-value) '())))
         ((cond)
          (cond ((null? rest) 'ls:void-value)
                ((eq? (caar rest) 'else) (ls:rewrite-body (cdar rest)))
                (else `(if ,(ls:rewrite (caar rest)) ,(ls:rewrite-body (cdar rest)) ,(ls:rewrite `(cond ,@(cdr rest)))))))
         ((set!) `(let ((ls:value ,(ls:rewrite (cadr rest)))) (set! ,(car rest) ls:value) ls:void-value))
         ((reset prompt reset0 prompt0) `(,(own head) ,(thunk rest)))
         ((shift control shift0 control0) `(,(own head) ,(receiver rest)))
         ((reset-level) `(ls:reset-level ,(car rest) ,(thunk (cdr rest))))
         ((shift-level) `(ls:shift-level ,(car rest) ,(receiver (cdr rest))))
         ((let/cc) `(ls:call/cc ,(receiver rest)))
         ((throw) `(ls:throw ',(car rest) ,(ls:rewrite (cadr rest))))
         ((try) `(ls:try ',(car rest) ,(thunk (list (cadr rest))) ,(thunk (cddr rest))))
         ((push-prompt push-subcont push-delim-subcont) `(,(own head) ,(ls:rewrite (car rest)) ,(thunk (cdr rest))))
         (else (map ls:rewrite form)))))))

;;; The protocol

(define (ls:read-all line)
  (let ((port (open-input-string line)))
    (let loop ((forms '()))
      (let ((form (read port)))
        (if (eof-object? form) (reverse forms) (loop (cons form forms)))))))

(define (ls:answer line)
  (set! ls:output '())
  (let* ((program `(lambda () ,(ls:rewrite-body (ls:read-all line))))
         (value (ls:guard (lambda () (ls:printed (ls:run (ls:evaluate program)) #t)) (lambda () #f)))
         (reply (open-output-string))
         (output (open-output-string)))
    (for-each (lambda (piece) (display piece output)) (reverse ls:output))
    (display (if value "{\"outcome\":\"value\",\"value\":" "{\"outcome\":\"error\"") reply)
    (when value (ls:put-escaped value reply #t))
    (display ",\"output\":" reply)
    (ls:put-escaped (get-output-string output) reply #t)
    (display "}\n" reply)
    (display (get-output-string reply))
    (ls:flush)))

(define (ls:serve)
  (let ((line (ls:read-line)))
    (unless (eof-object? line)
      (ls:answer line)
      (ls:serve))))
