#lang racket
;; Serves the Redex model in bench/.
;;   racket redex.rkt machine [FAULT]
;;   racket redex.rkt semantics
(require redex/reduction-semantics "serve.rkt" "../../bench/redex-model.rkt")

;; The model has three variables and no negative number.
(define-extended-language Any Run
  (x (variable-except lambda shift reset add1 captured))
  (n integer))

(define (show term)
  (match term
    [`(captured ,frames) `(lambda (x) (reset ,(plug-frames frames 'x)))]
    [(? list?) (map show term)]
    [_ term]))

(define (plug-frames frames term)
  (for/fold ([term term]) ([frame frames])
    (match frame
      [`(arg ,t) `(,term ,(show t))]
      [`(fun ,v) `(,(show v) ,term)]
      ['add1 `(add1 ,term)])))

(define (read-back configuration)
  (match-define (or `(eval ,focus ,frames ,beyond) `(cont ,frames ,focus ,beyond)) configuration)
  (for/fold ([term (plug-frames frames (show focus))]) ([frames beyond])
    (plug-frames frames `(reset ,term))))

(match (vector->list (current-command-line-arguments))
  [(list "machine" faults ...)
   (for-each (compose current-fault string->symbol) faults)
   (serve (extend-reduction-relation machine Any)
          #:load (λ (program) `(eval ,program () ()))
          #:read-back read-back
          #:unload (match-lambda [`(cont () ,value ()) value] [_ #f]))]
  ;; A semantics needs no read-back, but to leave out the implicit delimiter.
  [(list "semantics")
   (serve (extend-reduction-relation reduce Any)
          #:load (λ (program) `(reset ,program))
          #:read-back (match-lambda [`(reset ,term) term] [_ #f])
          #:unload (match-lambda [`(reset ,_) #f] [value value]))])
