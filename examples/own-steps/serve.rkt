#lang racket
;; Makes a Lockstep server of any deterministic Redex reduction relation whose rules have names.
(require redex/reduction-semantics json)
(provide serve)

;; `load` makes the first configuration from a program. `read-back` makes a program from a configuration, or
;; gives #f where it cannot. `unload` gives the value of the last one, as a term, or #f if that is stuck.
(define (serve relation #:load load #:read-back read-back #:unload unload #:fuel [fuel 10000])
  (define (entry rule configuration)
    (hasheq 'rule (or rule "unnamed") 'state (cond [(read-back configuration) => ~s] [else (json-null)])))
  (define (ending configuration)
    (match (unload configuration)
      [#f (hasheq 'outcome "error")]
      [(? number? n) (hasheq 'outcome "value" 'value (~s n))]
      [_ (hasheq 'outcome "value" 'value "#<procedure>")]))
  (define (run configuration steps left)
    (match (apply-reduction-relation/tag-with-names relation configuration)
      ['() (hash-set (ending configuration) 'steps (reverse steps))]
      [_ #:when (zero? left) (hasheq 'outcome "undecided" 'steps (reverse steps) 'cut #t)]
      [(cons (list rule next) _) (run next (cons (entry rule next) steps) (sub1 left))]))
  (for ([line (in-lines)])
    (write-json (run (load (read (open-input-string line))) '() fuel))
    (newline)
    (flush-output)))
