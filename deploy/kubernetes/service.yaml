# HTTP only. Silos and clients find each other's pod addresses in the storage account.
apiVersion: v1
kind: Service
metadata:
  name: goteval
spec:
  selector: { app: goteval }
  ports:
    - { name: http, port: 80, targetPort: http }
