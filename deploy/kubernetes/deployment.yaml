apiVersion: apps/v1
kind: Deployment
metadata:
  name: goteval
spec:
  replicas: 3
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: { app: goteval }
  template:
    metadata:
      labels: { app: goteval }
    spec:
      # 5 s of preStop, 20 s to drain and 20 s to leave the cluster, with a margin.
      terminationGracePeriodSeconds: 50
      automountServiceAccountToken: false
      # The service's own variables would start with GOTEVAL_ too.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: goteval }
      containers:
        - name: silo
          image: goteval
          args: [serve, --cluster, --address, $(POD_IP), --silo-port, "11111", --gateway-port, "30000", --urls, "http://0.0.0.0:8080"]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: GOTEVAL_STORAGE
              valueFrom:
                secretKeyRef: { name: goteval, key: storage }
            - name: GOTEVAL_API_KEY
              valueFrom:
                secretKeyRef: { name: goteval, key: api-key }
            - name: GOTEVAL_TLS_FOLDER
              value: /etc/goteval/tls
          ports:
            - { name: http, containerPort: 8080 }
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
          # Orleans tries to join for five minutes.
          startupProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 66
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # An idle silo stops at once, which could be before the service has stopped sending it requests.
          lifecycle:
            preStop:
              exec: { command: [sleep, "5"] }
          # A silo starts one solver thread for each core of its limit.
          resources:
            requests: { cpu: "2", memory: 3Gi }
            limits: { cpu: "2", memory: 3Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /etc/goteval/tls, readOnly: true }
            - { name: scratch, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: goteval-tls, defaultMode: 0440 }
        # Uploads and the sorting of large inputs spill here.
        - name: scratch
          emptyDir: { sizeLimit: 20Gi }
