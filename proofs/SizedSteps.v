(** One step on pairs with a size: a product, a sum, and a share. Underflow is not excluded, only
    negligible against the size. *)

From Knotary Require Export SizedBounds.

(** The triple [a] stands for [y], whose exact size is [s]. Its low part and the error of its
    computed size are at most [l] u s, and its error at most [e] u^2 s. *)
Record sized (l e s y : R) (a : triple R) : Prop := {
  sized_doubles : is_double (high a) /\ is_double (low a) /\ is_double (bound a);
  sized_value : upto 1 s y;
  sized_low : upto (l * u) s (low a);
  sized_bound : upto (l * u) s (bound a - s);
  sized_error : upto (e * (u * u)) s (high a + low a - y)
}.

(** Within these limits, the terms of higher order are below the hundredths in each lemma. *)
Definition moderate (l e : R) := 0 <= l <= 4096 /\ 0 <= e <= 3e14.

Lemma sized_nonnegative l e s y a : sized l e s y a -> 0 <= s.
Proof. intros [_ H]. unfold upto in H. pose proof (Rabs_pos y). lra. Qed.

Lemma sized_le l e s y a l' e' s' y' :
  sized l e s y a -> l <= l' -> e <= e' -> s = s' -> y = y' -> sized l' e' s' y' a.
Proof.
  intros H L E <- <-. pose proof (sized_nonnegative _ _ _ _ _ H). destruct H.
  split; try easy; bounded.
Qed.

Lemma sized_parts l e s y a : moderate l e -> sized l e s y a ->
  0 <= s /\ upto 1.000000001 s (high a) /\ upto 1.000000001 s (bound a).
Proof.
  intros [] K. pose proof (sized_nonnegative _ _ _ _ _ K). destruct K. repeat split; [easy|..].
  - bounded_as (high a + low a - y + y - low a).
  - bounded_as (bound a - s + s).
Qed.

Lemma sized_product l e s y a m f t z b :
  moderate l e -> moderate m f -> roomy (s * t) -> sized l e s y a -> sized m f t z b ->
  sized (l + m + 1.01) (e + f + l * m + 2 * l + m + 3.01) (s * t) (y * z) (product reals a b).
Proof.
  intros Ma Mb Room A B.
  destruct (sized_parts _ _ _ _ _ Ma A) as (? & ? & ?), (sized_parts _ _ _ _ _ Mb B) as (? & ? & ?).
  destruct Ma, Mb, A, B, a as [ah al sa], b as [bh bl sb]. on_reals.
  assert (0 <= s * t) by nra. assert (l * m <= 4096 * 4096) by nra.
  assert (e * f <= 3e14 * 3e14) by nra.
  unfold product, product_error. split; on_reals; auto with double; [bounded| | |].
  2: { round_to (s * t) (sa * sb) e1.
       bounded_as ((sa - s) * t + s * (sb - t) + (sa - s) * (sb - t) + e1). }
  all: round_to (s * t) (ah * bh) e1; round_to (s * t) (- e1) e2;
    round_to (s * t) (al * bh + (- e1 + e2)) e3;
    round_to (s * t) (ah * bl + (al * bh + (- e1 + e2) + e3)) e4.
  - bounded.
  - bounded_as ((ah + al - y) * z + y * (bh + bl - z) + (ah + al - y) * (bh + bl - z)
                - al * bl + e2 + e3 + e4).
Qed.

Lemma sized_plus l e s y a t z b : moderate l e -> sized l e s y a -> sized l e t z b ->
  sized (l + 1.001) (e + 2 * l + 2.01) (s + t) (y + z) (plus reals a b).
Proof.
  intros Mod A B. destruct (sized_parts _ _ _ _ _ Mod A) as (? & Ah & As).
  destruct (sized_parts _ _ _ _ _ Mod B) as (? & Bh & Bs).
  destruct Mod, A as [(? & ? & ?) Ay Al Ab Ae], B as [(? & ? & ?) By Bl Bb Be].
  destruct a as [ah al sa], b as [bh bl sb]. on_reals.
  pose proof (upto_join _ _ _ _ _ Al Bl). pose proof (upto_join _ _ _ _ _ Ab Bb).
  pose proof (upto_join _ _ _ _ _ Ae Be).
  assert (upto (l * u) (s + t) bl) by (unfold upto in *; pose proof (Rabs_pos al); lra).
  pose proof (rounding_sum _ _ sa sb ltac:(easy) ltac:(easy) (upto_join _ _ _ _ _ As Bs)).
  pose proof (rounding_sum _ _ ah bh ltac:(easy) ltac:(easy) (upto_join _ _ _ _ _ Ah Bh)) as First.
  apply upto_opp in First. rewrite Ropp_minus_distr, <- sum_error_exact in First by easy.
  assert (Second : upto ((l + 1.0001) * (u * u)) (s + t)
                     (RN (sum_error reals ah bh + bl) - (sum_error reals ah bh + bl))).
  { eapply upto_le; [lra|reflexivity|apply rounding_sum; auto with double; by_shape|lra]. }
  set (error := sum_error reals ah bh) in *. set (rest := RN (error + bl)) in *.
  assert (Low : upto ((l + 1.0001) * u) (s + t) (al + rest))
    by bounded_as (al + bl + error + (rest - (error + bl))).
  pose proof (rounding_sum _ _ al rest ltac:(easy) (RN_double _) Low).
  unfold plus. split; on_reals; fold error rest; auto with double.
  - now apply upto_join.
  - bounded_as (RN (al + rest) - (al + rest) + (al + rest)).
  - bounded_as (RN (sa + sb) - (sa + sb) + (sa - s + (sb - t))).
  - replace (RN (ah + bh)) with (ah + bh - error)
      by (unfold error; rewrite sum_error_exact; easy || ring).
    bounded_as (ah + al - y + (bh + bl - z) + (rest - (error + bl)) + (RN (al + rest) -
        (al + rest))).
Qed.

(** A width and its computed inverse, by their relative errors. *)
Lemma width_parts f w b : moderate 2.05 f -> 0 < w -> roomy (1 / w) -> sized 2.05 f w w b ->
  exists h l i, high b = w * (1 + h) /\ low b = w * l /\ RN (1 / high b) = (1 + i) / w /\
    upto (2.1 * u) 1 h /\ upto (2.05 * u) 1 l /\ upto (3.12 * u) 1 i /\
    upto (f * (u * u)) 1 (h + l) /\ upto (1.01 * u) 1 (i + h + i * h).
Proof.
  intros [_ F] W Room [_ _ L%(upto_over _ _ w) _ E%(upto_over _ _ w)]; try easy.
  replace (w / w) with 1 in * by (field; lra). set (h := high b / w - 1). set (l := low b / w) in *.
  replace (_ / w) with (h + l) in E by (unfold h, l; field; lra).
  assert (H : upto (2.1 * u) 1 h) by bounded_as (h + l - l).
  assert (Hb : high b = w * (1 + h)) by (unfold h; field; lra).
  pose proof (Rabs_le_inv _ _ H). set (k := / (1 + h) - 1).
  assert (K : (1 + k) * (1 + h) = 1) by (unfold k; field; lra).
  assert (upto (2.11 * u) 1 k) by (apply Rabs_le; nra).
  edestruct (fun c => rounding_over c 1 w (1 + k)) as (e & Inverse & ?); [easy..|by_shape|].
  exists h, l, (k + e). repeat split; try easy.
  - unfold l. field. lra.
  - rewrite <- Rplus_assoc, <- Inverse, Hb. f_equal. unfold k. field. lra.
  - bounded.
  - replace (k + e + h + (k + e) * h) with (e * (1 + h)) by lra. bounded.
Qed.

Lemma sized_share m e s y a f w b :
  moderate m e -> moderate 2.05 f -> 0 < w -> roomy s -> roomy (1 / w) -> roomy (s / w) ->
  sized m e s y a -> sized 2.05 f w w b ->
  sized (m + 4.2) (e + 1.01 * f + 7 * m + 26) (s / w) (y / w) (share_of reals a b).
Proof.
  intros Ma Mb W Room Room1 Room2 A B. destruct (sized_parts _ _ _ _ _ Ma A) as (? & ? & ?).
  destruct (width_parts _ _ _ Mb W Room1 B) as (h & l & i & Eh & El & Ei & ? & ? & ? & ? & ?).
  unfold share_of. rewrite whole_1. on_reals. rewrite Ei, Eh, El. clear Ei Eh El B.
  destruct Ma, Mb, A, a as [ah al sa]. on_reals.
  split; on_reals; auto with double; [now apply upto_over| | |].
  2: { round_over s w (sa * (1 + i)) e1.
       replace (_ - _) with ((sa - s + sa * i + e1) / w) by (field; lra).
       apply upto_over; [easy|bounded]. }
  all: round_over s w (ah * (1 + i)) e1; set (q := ah * (1 + i) + e1);
    assert (upto 1.00001 s q) by (unfold q; bounded);
    set (r1 := - (ah * (i + h + i * h) + e1 * (1 + h)));
    assert (upto (2.02 * u) s r1) by (unfold r1; bounded);
    replace (- (q / w) * (w * (1 + h)) + ah) with r1 by (unfold r1, q; field; lra);
    round_to s r1 e2; round_to s (r1 + e2 + al) e3; round_to s (- (q * l) + (r1 + e2 + al + e3)) e4;
    set (r3 := - (q * l) + (r1 + e2 + al + e3) + e4);
    assert (upto ((m + 4.1) * u) s r3) by (unfold r3; bounded);
    round_over s w (r3 * (1 + i)) e5.
  - apply upto_over; [easy|bounded].
  - replace (_ - _) with ((ah + al - y - q * (h + l) + e2 + e3 + e4 + r3 * i + e5) / w)
      by (unfold r3, r1, q; field; lra).
    apply upto_over; [easy|bounded].
Qed.

(** The high part of a number that is its own size. *)
Lemma sized_resized l e y a : moderate l e -> sized l e y y a -> sized (l + 0.04) e y y (resized a).
Proof.
  intros [] K. pose proof (sized_nonnegative _ _ _ _ _ K). destruct K.
  unfold resized. split; on_reals; try easy; [bounded|bounded_as (high a + low a - y - low a)].
Qed.
