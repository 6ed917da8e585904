// Goals by the strengths of two teams.
data { int N; int T; array[N] int home; array[N] int away; array[N] int scored; array[N] int conceded; }
parameters { real alpha; real at_home; real<lower=0> sd_attack; vector[T] z_attack; real<lower=0> sd_defence; vector[T] z_defence; }
model {
  vector[T] attack = alpha + sd_attack * z_attack;
  vector[T] defence = sd_defence * z_defence;
  alpha ~ normal(0, 5);
  at_home ~ std_normal();
  sd_attack ~ std_normal();
  z_attack ~ std_normal();
  sd_defence ~ std_normal();
  z_defence ~ std_normal();
  scored ~ poisson_log((at_home + attack)[home] - defence[away]);
  conceded ~ poisson_log(attack[away] - defence[home]);
}
