# kubectl apply -k deploy/kubernetes, once the secrets named in docs/cluster.md exist.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
images:
  # Set newName to where you pushed the image.
  - name: goteval
    newTag: 1.0.0
