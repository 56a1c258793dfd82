#lang racket
;; Shift and reset in PLT Redex: a reduction semantics, and a substitution machine with faults to switch on.
(require redex/reduction-semantics)
(provide Source Run reduce machine current-fault)

(define current-fault (make-parameter 'none))
(define (fault? name) (eq? (current-fault) name))

(define-language Source
  (t n x (lambda (x) t) (t t) (add1 t) (shift x t) (reset t))
  (n natural)
  (x a b c))

(define-extended-language Run Source
  (t .... (captured C))
  (v n (lambda (x) t) (captured C))
  (F (arg t) (fun v) add1)
  (C (F ...))
  (M (C ...))
  (P hole (P t) (v P) (add1 P))
  (E hole (E t) (v E) (add1 E) (reset E)))

;; Only closed values are substituted, so nothing needs renaming.
(define (substitute-closed t x v)
  (match t
    [(== x) v]
    [(or `(lambda (,(== x)) ,_) `(shift ,(== x) ,_) `(captured ,_)) t]
    [(? list?) (map (λ (u) (substitute-closed u x v)) t)]
    [_ t]))

(define reduce
  (reduction-relation Run
    (--> (in-hole E ((lambda (x) t) v)) (in-hole E ,(substitute-closed (term t) (term x) (term v))) beta)
    (--> (in-hole E (add1 n)) (in-hole E ,(add1 (term n))) add1)
    (--> (in-hole E (reset v)) (in-hole E v) reset)
    (--> (in-hole E (reset (in-hole P (shift x t))))
         (in-hole E (reset ,(substitute-closed (term t) (term x) (term (lambda (a) (reset (in-hole P a)))))))
         shift)))

(define machine
  (reduction-relation Run
    (--> (eval v C M) (cont C v M) value)
    (--> (eval (t_0 t_1) (F ...) M) (eval t_0 ((arg t_1) F ...) M) operator)
    (--> (eval (add1 t) (F ...) M) (eval t (add1 F ...) M) operand)
    (--> (eval (reset t) C (C_m ...)) (eval t () (C C_m ...)) reset)
    (--> (eval (shift x t) C M)
         ,(let* ([c (term C)] [m (term M)]
                 [kept (cond [(fault? 'capture-reversed) (reverse c)]
                             [(and (fault? 'capture-four-frames) (> (length c) 4)) (take c 4)]
                             [else c])]
                 [body (substitute-closed (term t) (term x) `(captured ,kept))])
            (cond [(fault? 'shift-keeps-context) `(eval ,body ,c ,m)]
                  [(and (fault? 'shift-pops-delimiter) (pair? m)) `(eval ,body ,(car m) ,(cdr m))]
                  [else `(eval ,body () ,m)]))
         shift)
    (--> (cont ((arg t) F ...) v M) (eval t ((fun v) F ...) M) argument)
    (--> (cont (add1 F ...) n M) (cont (F ...) ,(add1 (term n)) M) add1)
    (--> (cont ((fun (lambda (x) t)) F ...) v M) (eval ,(substitute-closed (term t) (term x) (term v)) (F ...) M)
         beta)
    (--> (cont ((fun (captured (F_k ...))) F ...) v (C_m ...))
         ,(cond [(fault? 'resume-without-delimiter) (term (cont (F_k ... F ...) v (C_m ...)))]
                [(fault? 'resume-drops-context) (term (cont (F_k ...) v (C_m ...)))]
                [else (term (cont (F_k ...) v ((F ...) C_m ...)))])
         resume)
    (--> (cont () v (C C_m ...)) (cont C v (C_m ...)) leave)))
