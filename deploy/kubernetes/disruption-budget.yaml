apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: goteval
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: goteval }
