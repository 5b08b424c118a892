type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let _ = fun x y -> [x; y + 1] (* int -> int -> int list *)

(* val flip : ('a -> 'b -> 'c) -> 'b * 'a -> 'c = <fun> *)
let flip f (a, b) = f b a

let rec size = function
  | Leaf -> 0
  | Node (l, _, r) -> size l + 1 + size r
let _ = (size : 'a tree -> int)

(* Exercise 4: no type *)

(* Exercise 5: '_weak1 list -> '_weak1 list *)

(* Exercise 6 *)
let keep p x = if p x then Some x else None
