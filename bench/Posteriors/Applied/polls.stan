// Logistic regression with crossed effects.
data { int N; int K; matrix[N, K] X; int S; int A; array[N] int state; array[N] int age; array[N] int y; }
parameters { real alpha; vector[K] beta; real<lower=0> sd_state; vector[S] z_state; real<lower=0> sd_age; vector[A] z_age; }
model {
  alpha ~ normal(0, 5);
  beta ~ normal(0, 2);
  sd_state ~ std_normal();
  z_state ~ std_normal();
  sd_age ~ std_normal();
  z_age ~ std_normal();
  y ~ bernoulli_logit_glm(X, (alpha + sd_state * z_state)[state] + (sd_age * z_age)[age], beta);
}
