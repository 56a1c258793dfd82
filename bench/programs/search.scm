;; expect: 4
;; Backtracking: counts the ways to place six queens. Each choice resumes its continuation once for every column.
(define (choose n)
  (shift k (let try-from ((column 1))
             (if (> column n) 0 (+ (k column) (try-from (+ column 1)))))))
(define (fail) (shift k 0))
(define (safe? column placed distance)
  (or (null? placed)
      (and (not (= column (car placed)))
           (not (= column (+ (car placed) distance)))
           (not (= column (- (car placed) distance)))
           (safe? column (cdr placed) (+ distance 1)))))
(define (place rows n placed)
  (if (zero? rows)
      1
      (let ((column (choose n)))
        (if (safe? column placed 1) (place (- rows 1) n (cons column placed)) (fail)))))
(reset (place 6 6 '()))
