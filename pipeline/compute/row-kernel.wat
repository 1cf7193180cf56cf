;; The inner loops of a grid, two numbers to an instruction. row-kernel.ts says what they do, and has them in plain code.
;; After a change, run node scripts/write-row-kernel.js.
(module
  (import "workspace" "memory" (memory 1))

  (func (export "fillRow")
    (param $to i32) (param $count i32)
    (param $a f64) (param $b f64) (param $p i32)
    (param $c f64) (param $q i32) (param $r i32)
    (result i32)
    (local $as v128) (local $bs v128) (local $cs v128) (local $pair v128) (local $signs v128)
    (local $at i32) (local $end i32)

    (local.set $as (f64x2.splat (local.get $a)))
    (local.set $bs (f64x2.splat (local.get $b)))
    (local.set $cs (f64x2.splat (local.get $c)))
    ;; Positions become bytes.
    (local.set $to (i32.shl (local.get $to) (i32.const 3)))
    (local.set $p (i32.shl (local.get $p) (i32.const 3)))
    (local.set $q (i32.shl (local.get $q) (i32.const 3)))
    (local.set $r (i32.shl (local.get $r) (i32.const 3)))

    ;; Four numbers at a time.
    (local.set $end (i32.shl (i32.and (local.get $count) (i32.const -4)) (i32.const 3)))
    (if (local.get $end)
      (then
        (loop $fours
          (v128.store (i32.add (local.get $to) (local.get $at))
            (local.tee $pair
              (f64x2.add
                (f64x2.add (local.get $as)
                  (f64x2.mul (local.get $bs) (v128.load (i32.add (local.get $p) (local.get $at)))))
                (f64x2.mul
                  (f64x2.mul (local.get $cs) (v128.load (i32.add (local.get $q) (local.get $at))))
                  (v128.load (i32.add (local.get $r) (local.get $at)))))))
          (local.set $signs (v128.or (local.get $signs) (local.get $pair)))
          (v128.store offset=16 (i32.add (local.get $to) (local.get $at))
            (local.tee $pair
              (f64x2.add
                (f64x2.add (local.get $as)
                  (f64x2.mul (local.get $bs) (v128.load offset=16 (i32.add (local.get $p) (local.get $at)))))
                (f64x2.mul
                  (f64x2.mul (local.get $cs) (v128.load offset=16 (i32.add (local.get $q) (local.get $at))))
                  (v128.load offset=16 (i32.add (local.get $r) (local.get $at)))))))
          (local.set $signs (v128.or (local.get $signs) (local.get $pair)))
          (br_if $fours (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 32))) (local.get $end))))))

    ;; The rest, one at a time.
    (local.set $end (i32.shl (local.get $count) (i32.const 3)))
    (loop $ones
      (if (i32.lt_u (local.get $at) (local.get $end))
        (then
          (f64.store (i32.add (local.get $to) (local.get $at))
            (f64.add
              (f64.add (local.get $a) (f64.mul (local.get $b) (f64.load (i32.add (local.get $p) (local.get $at)))))
              (f64.mul
                (f64.mul (local.get $c) (f64.load (i32.add (local.get $q) (local.get $at))))
                (f64.load (i32.add (local.get $r) (local.get $at))))))
          (local.set $signs (v128.or (local.get $signs) (v128.load64_zero (i32.add (local.get $to) (local.get $at)))))
          (local.set $at (i32.add (local.get $at) (i32.const 8)))
          (br $ones))))

    (i64x2.bitmask (local.get $signs)))

  (func (export "divideRow") (param $to i32) (param $count i32) (param $by i32)
    (local $end i32)
    (local.set $end (i32.shl (i32.add (local.get $to) (local.get $count)) (i32.const 3)))
    (local.set $to (i32.shl (local.get $to) (i32.const 3)))
    (local.set $by (i32.shl (local.get $by) (i32.const 3)))
    (loop $pairs
      (if (i32.lt_u (i32.add (local.get $to) (i32.const 8)) (local.get $end))
        (then
          (v128.store (local.get $to) (f64x2.div (v128.load (local.get $to)) (v128.load (local.get $by))))
          (local.set $to (i32.add (local.get $to) (i32.const 16)))
          (local.set $by (i32.add (local.get $by) (i32.const 16)))
          (br $pairs))))
    (if (i32.lt_u (local.get $to) (local.get $end))
      (then (f64.store (local.get $to) (f64.div (f64.load (local.get $to)) (f64.load (local.get $by))))))))
